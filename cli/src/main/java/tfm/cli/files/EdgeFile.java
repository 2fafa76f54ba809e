package tfm.cli.files;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.definition.DomainSettings;
import tfm.core.domain.Edge;
import tfm.core.domain.Layout;

/** A table with rows of from, to and an optional value. */
final class EdgeFile {
    private static final List<String> FROM =
            List.of("from", "source", "src", "origin", "start", "fromid", "fromnode", "node1");
    private static final List<String> TO =
            List.of("to", "target", "dst", "destination", "end", "toid", "tonode", "node2");
    private static final List<String> VALUE = List.of("weight", "cost", "distance", "length", "value");

    private final List<Row> rows;
    private final int from;
    private final int to;
    private final int value;

    EdgeFile(byte[] file) {
        List<Row> all = Row.all(file);
        Row first = all.get(0);
        if (first.size() < 2) {
            throw first.error("one cell, but an edge is from, to and an optional value, separated by commas");
        }
        boolean byName = first.columnNamed(FROM) >= 0 && first.columnNamed(TO) >= 0;
        if (!byName && first.size() > 3) {
            throw first.error(first.size()
                    + " cells, but an edge is from, to and an optional value; name its columns 'from' and 'to'");
        }
        from = byName ? first.columnNamed(FROM) : 0;
        to = byName ? first.columnNamed(TO) : 1;
        int named = byName ? first.columnNamed(VALUE) : -1;
        int next = Math.max(from, to) + 1;
        value = named < 0 && next < first.size() ? next : named;
        List<Row> rest = all.subList(1, all.size());
        boolean header = byName
                || (!rest.isEmpty()
                        && IntStream.range(0, first.size())
                                .anyMatch(i -> Row.isWord(first.get(i))
                                        && rest.stream().allMatch(row -> Row.isNumber(row.get(i)))));
        rows = header ? rest : all;
    }

    /** By ascending id if all ids are integers, and otherwise by first appearance. */
    NodeFile nodes() {
        List<String> ids = rows.stream()
                .flatMap(row -> Stream.of(row.id(from), row.id(to)))
                .distinct()
                .toList();
        if (ids.isEmpty()) {
            throw new InputException("the file lists no edges");
        }
        boolean integers = ids.stream().allMatch(Row::isInteger);
        return new NodeFile(
                new Layout(
                        integers
                                ? ids.stream()
                                        .sorted(Comparator.comparingLong(Long::parseLong))
                                        .toList()
                                : ids),
                true);
    }

    List<Edge> edges(Layout nodes, DomainSettings.Weights weights) {
        if (value < 0 && weights == DomainSettings.Weights.DISTANCE) {
            throw new InputException("'weights: distance' needs a third column with the distances");
        }
        boolean weighted = value >= 0 && weights != DomainSettings.Weights.NONE;
        return rows.stream()
                .map(row -> new Edge(row.node(from, nodes), row.node(to, nodes), weighted ? row.number(value) : 1))
                .toList();
    }
}
