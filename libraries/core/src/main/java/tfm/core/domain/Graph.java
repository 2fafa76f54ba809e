package tfm.core.domain;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.definition.DomainSettings.Weights;
import tfm.core.tensor.SparseMatrix;

/**
 * An undirected graph with positive weights W and no self-loops, made from edges as users list them. With the degrees D, its
 * Laplacian is {@code D − W}, or normalized {@code D^(−1/2) (D − W) D^(−1/2)}.
 */
public final class Graph {
    private static final int NAMED_IN_A_NOTE = 5;
    private static final double FAINT = 1e-4;

    private final Layout nodes;
    private final List<Edge> edges;

    private Graph(Layout nodes, List<Edge> edges) {
        this.nodes = nodes;
        this.edges = edges;
    }

    /** Rows that name the same pair, in either direction, become one edge with their mean value. */
    public static Graph ofEdges(Layout nodes, List<Edge> rows, Weights weights, Consumer<String> notes) {
        List<Edge> merged = merge(nodes, rows, weights);
        Set<List<Integer>> listed =
                rows.stream().map(row -> List.of(row.from(), row.to())).collect(Collectors.toSet());
        if (listed.stream().anyMatch(pair -> !listed.contains(List.of(pair.get(1), pair.get(0))))) {
            notes.accept("made the graph symmetric: an edge that is listed one way counts both ways");
        }
        long repeats = rows.stream().filter(row -> row.from() != row.to()).count() - merged.size();
        if (repeats > 0) {
            notes.accept("merged " + repeats + " repeated or reversed rows, which leaves " + merged.size() + " edges");
        }
        return weighted(nodes, merged, weights, notes);
    }

    /** From each node's edges to its nearest others, which need not be mutual. */
    public static Graph ofNeighbors(Layout nodes, List<Edge> rows, Weights weights, Consumer<String> notes) {
        return weighted(nodes, merge(nodes, rows, weights), weights, notes);
    }

    /** A zero is no edge, and the diagonal is ignored. Of distances, each node keeps its nearest {@code neighbors}. */
    public static Graph ofMatrix(
            Layout nodes, double[][] matrix, Weights weights, int neighbors, Consumer<String> notes) {
        List<Edge> rows = new ArrayList<>();
        for (int i = 0; i < matrix.length; i++) {
            int from = i;
            IntStream.range(0, matrix.length)
                    .filter(to -> to != from && matrix[from][to] != 0)
                    .mapToObj(to -> new Edge(from, to, matrix[from][to]))
                    .filter(edge -> weights != Weights.DISTANCE || edge.value() != Double.POSITIVE_INFINITY)
                    .sorted(Comparator.comparingDouble(Edge::value))
                    .limit(weights == Weights.DISTANCE ? neighbors : matrix.length)
                    .forEach(rows::add);
        }
        if (rows.stream().anyMatch(edge -> edge.value() != matrix[edge.to()][edge.from()])) {
            notes.accept(
                    "made the matrix symmetric: a one-way entry counts both ways, and two that differ are averaged");
        }
        return ofNeighbors(nodes, rows, weights, notes);
    }

    /** D − W, or its normalized form. A node without edges has a row of zeros, so it is a harmonic mode. */
    public SparseMatrix laplacian(boolean normalize) {
        double[] degree = degrees();
        List<List<Edge>> incident =
                Stream.<List<Edge>>generate(ArrayList::new).limit(nodes.size()).toList();
        edges.forEach(edge -> List.of(edge.from(), edge.to())
                .forEach(node -> incident.get(node).add(edge)));
        return SparseMatrix.of(nodes.size(), nodes.size(), (row, node) -> {
            for (Edge edge : incident.get(node)) {
                double scale = normalize ? Math.sqrt(degree[edge.from()]) * Math.sqrt(degree[edge.to()]) : 1;
                row.add(edge.from() + edge.to() - node, -edge.value() / scale);
            }
            row.add(node, normalize ? Math.signum(degree[node]) : degree[node]);
        });
    }

    /** Ascending, each from its earlier node to its later one. */
    public List<Edge> edges() {
        return edges;
    }

    private double[] degrees() {
        double[] degree = new double[nodes.size()];
        for (Edge edge : edges) {
            degree[edge.from()] += edge.value();
            degree[edge.to()] += edge.value();
        }
        return degree;
    }

    private static List<Edge> merge(Layout nodes, List<Edge> rows, Weights weights) {
        Map<Long, DoubleSummaryStatistics> pairs = new TreeMap<>();
        long size = nodes.size();
        for (Edge row : rows) {
            if (weights != Weights.NONE && !(row.value() >= 0 && Double.isFinite(row.value()))) {
                throw new InputException(
                        "the edge from %s to %s has the value %s, but must be a number that is not negative"
                                .formatted(
                                        nodes.elements().get(row.from()),
                                        nodes.elements().get(row.to()),
                                        row.value()));
            }
            if (row.from() != row.to()) {
                long pair = Math.min(row.from(), row.to()) * size + Math.max(row.from(), row.to());
                pairs.computeIfAbsent(pair, key -> new DoubleSummaryStatistics())
                        .accept(row.value());
            }
        }
        return pairs.entrySet().stream()
                .map(pair -> new Edge(
                        (int) (pair.getKey() / size),
                        (int) (pair.getKey() % size),
                        pair.getValue().getAverage()))
                .toList();
    }

    /** Such an edge may be all that joins two parts, and the spectrum then shows them apart. */
    private static void noteFaint(Layout nodes, List<Edge> edges, DoubleUnaryOperator weight, Consumer<String> notes) {
        List<Edge> faint = edges.stream()
                .filter(edge -> weight.applyAsDouble(edge.value()) < FAINT)
                .toList();
        faint.stream()
                .max(Comparator.comparingDouble(Edge::value))
                .ifPresent(longest -> notes.accept(
                        "the edge from %s to %s is so long, at %s, that it weighs next to nothing%s; a part that hangs on such an edge alone has a harmonic mode of its own"
                                .formatted(
                                        nodes.elements().get(longest.from()),
                                        nodes.elements().get(longest.to()),
                                        longest.value(),
                                        faint.size() > 1 ? ", as do " + (faint.size() - 1) + " more" : "")));
    }

    private static Graph weighted(Layout nodes, List<Edge> merged, Weights weights, Consumer<String> notes) {
        double variance = merged.stream()
                .mapToDouble(edge -> edge.value() * edge.value())
                .average()
                .orElse(0);
        DoubleUnaryOperator weight = switch (weights) {
            case NONE -> value -> 1;
            case VALUE -> value -> value;
            case DISTANCE -> value -> value == 0 ? 1 : Math.exp(-value * value / variance);
        };
        Graph graph = new Graph(
                nodes,
                merged.stream()
                        .map(edge -> new Edge(edge.from(), edge.to(), weight.applyAsDouble(edge.value())))
                        .filter(edge -> edge.value() > 0)
                        .toList());
        noteFaint(nodes, merged, weights == Weights.DISTANCE ? weight : value -> 1, notes);
        double[] degree = graph.degrees();
        List<String> alone = IntStream.range(0, degree.length)
                .filter(node -> degree[node] == 0)
                .mapToObj(nodes.elements()::get)
                .toList();
        if (!alone.isEmpty()) {
            int more = alone.size() - NAMED_IN_A_NOTE;
            notes.accept("kept without a neighbor: node "
                    + String.join(", ", alone.subList(0, Math.min(alone.size(), NAMED_IN_A_NOTE)))
                    + (more > 0 ? " and " + more + " more" : ""));
        }
        return graph;
    }
}
