package tfm.core.domain;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.definition.DomainSettings;
import tfm.core.tensor.SparseMatrix;

/**
 * Nodes in rows, numbered row by row, each joined to the next in its row and its column.
 *
 * @param wrap whether each side closes into a ring, which makes a torus
 * @param triangulated whether each square is cut in two by its falling diagonal
 */
public record Grid(int rows, int columns, boolean wrap, boolean triangulated) {
    public Grid {
        Layout.checkSize((long) rows * columns, "nodes");
    }

    public int size() {
        return rows * columns;
    }

    /** Ascending. */
    public List<Edge> edges() {
        return IntStream.range(0, size())
                .boxed()
                .flatMap(node -> IntStream.of(step(node, 0, 1), step(node, 1, 0), triangulated ? diagonal(node) : -1)
                        .filter(other -> other >= 0 && other != node)
                        .mapToObj(other -> new Edge(Math.min(node, other), Math.max(node, other), 1)))
                .distinct()
                .sorted(Comparator.comparingInt(Edge::from).thenComparingInt(Edge::to))
                .toList();
    }

    /** Ascending. Not every 3-clique is one: a wrapped side of three nodes stays a hole. */
    public List<List<Integer>> triangles() {
        return IntStream.range(0, triangulated ? size() : 0)
                .boxed()
                .filter(node -> diagonal(node) >= 0)
                .flatMap(node -> Stream.of(step(node, 0, 1), step(node, 1, 0))
                        .map(corner ->
                                Stream.of(node, corner, diagonal(node)).sorted().toList()))
                .sorted(Comparator.<List<Integer>, Integer>comparing(triangle -> triangle.get(0))
                        .thenComparing(triangle -> triangle.get(1))
                        .thenComparing(triangle -> triangle.get(2)))
                .toList();
    }

    /** With signals on its nodes, or on its edges or triangles. Only the first has a normalized form. */
    public Domain domain(int order, boolean normalize) {
        Layout nodes = Layout.numbered(size());
        return order > 0
                ? Complex.of(nodes, edges(), triangles(), note -> {}).domain(order)
                : new Domain(
                        nodes,
                        false,
                        Graph.ofEdges(nodes, edges(), DomainSettings.Weights.NONE, note -> {})
                                .laplacian(normalize),
                        null,
                        this);
    }

    /** Gives each node the value of the one so many rows below and columns to the right, or 0 past a border. */
    public SparseMatrix shift(int down, int right) {
        return SparseMatrix.of(size(), size(), (row, node) -> {
            if (step(node, down, right) >= 0) {
                row.add(step(node, down, right), 1);
            }
        });
    }

    /** The grid with a node for each block of two by two. */
    public Grid coarser() {
        return new Grid((rows + 1) / 2, (columns + 1) / 2, wrap, false);
    }

    /** Gives each node the value of its block in the coarser grid. */
    public SparseMatrix refinement() {
        Grid coarser = coarser();
        return SparseMatrix.of(
                size(),
                coarser.size(),
                (row, node) -> row.add(node / columns / 2 * coarser.columns + node % columns / 2, 1));
    }

    private int diagonal(int node) {
        return rows > 1 && columns > 1 ? step(node, 1, 1) : -1;
    }

    /** −1 past a border. */
    private int step(int node, int down, int right) {
        int row = node / columns + down;
        int column = node % columns + right;
        boolean inside = row >= 0 && row < rows && column >= 0 && column < columns;
        return wrap || inside ? Math.floorMod(row, rows) * columns + Math.floorMod(column, columns) : -1;
    }
}
