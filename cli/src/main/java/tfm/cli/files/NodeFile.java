package tfm.cli.files;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import tfm.core.domain.Layout;

/** A table with a row for each node, in the order of the frames' columns. */
record NodeFile(Layout layout, boolean named) {
    static final List<String> ID_NAMES = List.of(
            "sensorid",
            "nodeid",
            "detectorid",
            "stationid",
            "id",
            "node",
            "sensor",
            "detector",
            "station",
            "region",
            "name",
            "label");
    private static final List<String> OTHER_NAMES =
            List.of("x", "y", "z", "lat", "latitude", "lon", "lng", "long", "longitude", "index", "");

    /** Only positions, for a domain whose files name no node. */
    static NodeFile unnamed(int count) {
        Layout.checkSize(count, "nodes");
        return new NodeFile(Layout.numbered(count), false);
    }

    /** Takes the ids from a column with a usual name, else from the first that is no coordinate, else by counting. */
    static NodeFile parse(byte[] file) {
        List<Row> rows = Row.all(file);
        Row first = rows.get(0);
        Row last = rows.get(rows.size() - 1);
        int column = first.columnNamed(ID_NAMES);
        boolean header = column >= 0
                || IntStream.range(0, first.size())
                        .anyMatch(i -> Row.isWord(first.get(i)) && Row.isNumber(last.get(i)));
        List<Row> nodes = rows.subList(header ? 1 : 0, rows.size());
        int ids = column >= 0
                ? column
                : IntStream.range(0, first.size())
                        .filter(i ->
                                !header || !OTHER_NAMES.contains(first.get(i).toLowerCase(Locale.ROOT)))
                        .filter(i -> nodes.stream()
                                .map(row -> row.id(i))
                                .allMatch(id -> Row.isInteger(id) || !Row.isNumber(id)))
                        .findFirst()
                        .orElse(-1);
        return of(nodes, ids);
    }

    /** With the ids of a column, or with none if that is −1. */
    static NodeFile of(List<Row> nodes, int ids) {
        NodeFile counted = unnamed(nodes.size());
        return ids < 0
                ? counted
                : new NodeFile(new Layout(nodes.stream().map(row -> row.id(ids)).toList()), true);
    }
}
