package tfm.io.domain;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tfm.avro.Sketch;
import tfm.core.InputException;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.io.table.Row;

/**
 * Where nodes are drawn, and what they are called. Either may be empty.
 *
 * @param points each to the right and upward, to one scale
 */
record NodePositions(List<double[]> points, List<String> labels) {
    static final NodePositions NONE = new NodePositions(List.of(), List.of());

    /** From a node table's header and rows. A picture is no reason to refuse a file, so coordinates that are not numbers are left out. */
    static NodePositions of(Row header, List<Row> rows, int ids) {
        int label = header.columnNamed(List.of("name", "label"));
        boolean plain = header.columnNamed(List.of("x")) >= 0;
        int x = header.columnNamed(plain ? List.of("x") : PointFile.LONGITUDE);
        int y = header.columnNamed(plain ? List.of("y") : PointFile.LATITUDE);
        List<String> labels = label < 0 || label == ids
                ? List.of()
                : rows.stream().map(row -> row.get(label)).toList();
        try {
            return of(
                    x < 0 || y < 0
                            ? List.of()
                            : rows.stream()
                                    .map(row -> new double[] {row.number(x), row.number(y)})
                                    .toList(),
                    !plain,
                    labels);
        } catch (InputException e) {
            return new NodePositions(List.of(), labels);
        }
    }

    /** Degrees of longitude shrink toward the poles. */
    static NodePositions of(List<double[]> points, boolean degrees, List<String> labels) {
        double squeeze = degrees
                ? Math.cos(Math.toRadians(
                        points.stream().mapToDouble(point -> point[1]).average().orElse(0)))
                : 1;
        boolean drawable =
                points.stream().allMatch(point -> point.length > 1 && Float.isFinite((float) (point[0] + point[1])));
        return new NodePositions(
                drawable
                        ? points.stream()
                                .map(point -> new double[] {squeeze * point[0], point[1]})
                                .toList()
                        : List.of(),
                labels);
    }

    static NodePositions of(Grid grid) {
        return new NodePositions(
                IntStream.range(0, grid.size())
                        .mapToObj(node -> new double[] {node % grid.columns(), -Math.floorDiv(node, grid.columns())})
                        .toList(),
                List.of());
    }

    /** With the other's points if these have none. */
    NodePositions or(NodePositions other) {
        return points.isEmpty() ? new NodePositions(other.points, labels) : this;
    }

    /** The simplices are the elements above order 0. */
    Sketch sketch(Layout elements, List<List<Integer>> simplices) {
        IntFunction<List<Float>> axis =
                index -> points.stream().map(point -> (float) point[index]).toList();
        return new Sketch(
                elements.id(),
                axis.apply(0),
                axis.apply(1),
                labels,
                simplices.stream().flatMap(List::stream).toList());
    }
}
