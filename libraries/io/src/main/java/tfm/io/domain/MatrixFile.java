package tfm.io.domain;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.domain.Layout;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Row;
import tfm.io.table.Table;

/** A square table with a row and a column for each node. Their ids may stand on top, in front, or both. */
public final class MatrixFile {
    /** The matrix is dense in memory, and takes 800 MB at this size. */
    private static final int MOST_NODES = 10_000;

    private final Table table;
    private final int top;
    private final int left;
    private final NodeFile nodes;
    private final int[] rowOfNode;

    public MatrixFile(Table table, Format format) {
        this.table = table;
        Row first = table.head().get(0);
        int width = width(table);
        List<String> front = new ArrayList<>();
        table.scan(row -> row.isBlank() || (front.add(row.get(0)) && front.size() <= MOST_NODES + 1));
        List<String> above = first.cells().subList(0, width);
        boolean both = front.size() == width
                && !table.isArray()
                && Objects.requireNonNullElseGet(
                        table.settle(format).settings().header(), () -> hasCorner(above, front, format));
        top = both || (front.size() == width + 1 && areIds(above)) ? 1 : 0;
        left = both || (width == front.size() + 1 && areIds(front)) ? 1 : 0;
        if (front.size() - top != width - left) {
            throw new InputException("%s rows of %d values, but the matrix must be square"
                    .formatted(front.size() > MOST_NODES + 1 ? "over " + MOST_NODES : front.size(), width));
        }
        NodeFile ofRows = labeled(front.subList(top, front.size()), left > 0 && !isNumberedByR(above, front));
        NodeFile ofColumns = labeled(above.subList(left, width), top > 0);
        nodes = ofColumns.named() ? ofColumns : ofRows;
        rowOfNode = ofRows.positionsOf(nodes, "row");
    }

    /** Its ids, if it has any. */
    public Optional<Layout> ids() {
        return Optional.of(nodes).filter(NodeFile::named).map(NodeFile::layout);
    }

    public double[][] values() {
        return values(nodes);
    }

    NodeFile nodes() {
        return nodes;
    }

    /** In the order of the given nodes. Only the diagonal may lack values. */
    double[][] values(NodeFile wanted) {
        int[] order = nodes.positionsOf(wanted, "column");
        int[] nodeOfRow = new int[order.length];
        IntStream.range(0, order.length).forEach(node -> nodeOfRow[rowOfNode[order[node]]] = node);
        double[][] matrix = new double[order.length][];
        int[] next = {-top};
        table.scan(row -> {
            if (!row.isBlank() && next[0]++ >= 0) {
                int node = nodeOfRow[next[0] - 1];
                matrix[node] = IntStream.range(0, order.length)
                        .mapToDouble(other -> {
                            double value = row.number(left + order[other]);
                            if (Double.isNaN(value) && other != node) {
                                throw row.error("column " + (left + order[other] + 1)
                                        + " has no value; write 0 where there is no edge");
                            }
                            return value;
                        })
                        .toArray();
            }
            return true;
        });
        return matrix;
    }

    String describe() {
        return table.describe() + "; a matrix of " + rowOfNode.length + " nodes with "
                + List.of("no labels", "labels in front", "labels on top", "labels on top and in front")
                        .get(2 * top + left);
    }

    /** A number in the corner is a value, unless the rest of its row looks like ids. */
    private boolean hasCorner(List<String> above, List<String> front, Format format) {
        List<String> rest = above.subList(1, above.size());
        if (Cells.isWord(above.get(0)) || !areIds(rest)) {
            return Cells.isWord(above.get(0))
                    || (above.get(0).isEmpty()
                            && !rest.isEmpty()
                            && rest.stream().allMatch(Cells::isInteger)
                            && Set.copyOf(rest).size() == rest.size());
        } else if (!Cells.isNumber(above.get(0)) || rest.stream().anyMatch(Cells::isWord)) {
            return true;
        }
        long smallest = rest.stream().mapToLong(Long::parseLong).min().orElseThrow();
        List<Double> inner = table.head().stream()
                .skip(1)
                .flatMap(row -> IntStream.range(1, above.size()).mapToObj(row::number))
                .toList();
        boolean dwarfs = smallest >= 100 && inner.stream().noneMatch(value -> 10 * value >= smallest);
        // A symmetric matrix repeats its first row too, but would have numbers of the same kind elsewhere.
        boolean unlike = inner.stream().anyMatch(value -> value % 1 > 0)
                || Collections.max(inner) <= 1
                || inner.stream().filter(value -> value == 0).count() > rest.size();
        if (dwarfs || (unlike && Set.copyOf(front).equals(Set.copyOf(above)))) {
            throw format.doubt(
                    "the first row is unlike the others, so it and the first column could be ids or values",
                    "header",
                    "true",
                    "false");
        }
        return false;
    }

    /** A few distinct integers could be anything. */
    private boolean areIds(List<String> cells) {
        return !table.isArray()
                && !cells.isEmpty()
                && Set.copyOf(cells).size() == cells.size()
                && !cells.contains("")
                && (2 * cells.stream().filter(Cells::isWord).count() > cells.size()
                        || (cells.size() > 2 && cells.stream().allMatch(Cells::isInteger)));
    }

    /** The positions that pandas and R write are no ids. */
    private static NodeFile labeled(List<String> cells, boolean labels) {
        NodeFile counted = NodeFile.unnamed(cells.size());
        return !labels || Cells.arePositions(cells)
                ? counted
                : new NodeFile(new Layout(cells.stream().map(Cells::id).toList()), true);
    }

    /** Without the empty cell after a separator at each line's end. */
    private static int width(Table table) {
        int cells = table.head().get(0).size();
        int width = table.head().stream().allMatch(row -> row.get(cells - 1).isEmpty()) ? cells - 1 : cells;
        if (width > MOST_NODES + 1) {
            throw new InputException(
                    width + " columns, but the limit of a matrix is " + MOST_NODES + " nodes; list the edges instead");
        }
        return width;
    }

    /** R numbers the rows from 1, whatever the columns are called. */
    private static boolean isNumberedByR(List<String> above, List<String> front) {
        return Cells.isWord(above.get(above.size() - 1))
                && IntStream.range(1, front.size())
                        .allMatch(row -> front.get(row).equals(Integer.toString(row)));
    }
}
