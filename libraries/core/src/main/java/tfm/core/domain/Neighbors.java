package tfm.core.domain;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.statistics.Moments;

/** The edges from each node to its k nearest. Of equally near ones the earlier win. */
public final class Neighbors {
    private Neighbors() {}

    /** Each edge's value is its Euclidean length. */
    public static List<Edge> ofPoints(double[][] points, int k) {
        return nearest(points.length, k, from -> to -> {
                    double sum = 0;
                    for (int axis = 0; axis < points[from].length; axis++) {
                        double gap = points[from][axis] - points[to][axis];
                        sum += gap * gap;
                    }
                    return sum;
                })
                .stream()
                .map(edge -> new Edge(edge.from(), edge.to(), Math.sqrt(edge.value())))
                .toList();
    }

    /**
     * Joins columns of frames by their correlation r, where that is positive. A missing value counts as its column's
     * mean. Each edge's value is r, or the distance √(2 − 2r).
     */
    public static List<Edge> ofCorrelation(List<float[]> frames, int k, boolean asDistance) {
        double[][] columns = IntStream.range(0, frames.get(0).length)
                .mapToObj(column -> Moments.unitColumn(frames, column))
                .toArray(double[][]::new);
        return nearest(columns.length, k, from -> to -> -dot(columns[from], columns[to])).stream()
                .filter(edge -> edge.value() < 0)
                .map(edge -> new Edge(
                        edge.from(),
                        edge.to(),
                        asDistance ? Math.sqrt(Math.max(0, 2 + 2 * edge.value())) : -edge.value()))
                .toList();
    }

    private static List<Edge> nearest(int nodes, int k, IntFunction<IntToDoubleFunction> dissimilarity) {
        Comparator<Edge> worstFirst = Comparator.comparingDouble(Edge::value)
                .thenComparingInt(Edge::to)
                .reversed();
        return IntStream.range(0, nodes)
                .parallel()
                .boxed()
                .flatMap(from -> {
                    IntToDoubleFunction measure = dissimilarity.apply(from);
                    Queue<Edge> best = new PriorityQueue<>(worstFirst);
                    double worst = Double.POSITIVE_INFINITY;
                    for (int to = 0; to < nodes; to++) {
                        double value = measure.applyAsDouble(to);
                        if (value < worst && to != from) {
                            best.add(new Edge(from, to, value));
                            if (best.size() > k) {
                                best.remove();
                                worst = best.element().value();
                            }
                        }
                    }
                    return best.stream();
                })
                .toList();
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
