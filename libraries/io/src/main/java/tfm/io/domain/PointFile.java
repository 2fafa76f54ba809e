package tfm.io.domain;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import tfm.core.InputException;
import tfm.core.domain.Domain;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Header;
import tfm.io.table.Role;
import tfm.io.table.Row;
import tfm.io.table.Table;

/** A table with a row for each node that holds its coordinates. */
public final class PointFile {
    static final List<String> LONGITUDE = List.of("lon", "lng", "long", "longitude");
    static final List<String> LATITUDE = List.of("lat", "latitude");

    private static final double EARTH_RADIUS_KM = 6371;
    private static final int SHOWN_AXES = 8;

    private final DomainTable listing;
    private final NodeFile nodes;
    private final Row first;
    private final List<Row> rows;
    private final int ids;
    private final int[] axes;
    private final boolean geographic;
    private final boolean header;

    /**
     * The coordinates are the columns x and, if there, y and z; or longitude and latitude. Without such names they are all numeric
     * columns but the ids, and without a header all that hold no words.
     */
    public PointFile(Table table, Format format) {
        listing = DomainTable.of(table, format);
        first = listing.first();
        Row last = listing.last();
        header = listing.hasHeader(() -> first.get(0).isEmpty()
                || listing.hasWordOverNumbers()
                || (listing.startsByCounting() && !Cells.isInteger(last.get(last.size() - 1))));
        rows = listing.body(header);
        Header top = listing.header();
        Optional<List<Integer>> given = top.given(Role.COORDINATES);
        int[] degrees = columns(LONGITUDE, LATITUDE);
        int[] plain =
                first.columnNamed(List.of("x")) < 0 ? new int[0] : columns(List.of("x"), List.of("y"), List.of("z"));
        int[] named = given.map(
                        columns -> columns.stream().mapToInt(Integer::intValue).toArray())
                .orElse(plain.length == 0 && degrees.length == 2 ? degrees : plain);
        geographic = degrees.length == 2
                && named.length == 2
                && Arrays.stream(named).allMatch(axis -> axis == degrees[0] || axis == degrees[1]);
        ids = idColumn(last, named.length > 0);
        axes = geographic ? degrees : named.length > 0 ? named : numericColumns(last);
        if (axes.length == 0) {
            throw new InputException("no column holds coordinates; name them x, y and z, or latitude and longitude");
        }
        nodes = NodeFile.of(rows, ids);
    }

    private int[] numericColumns(Row last) {
        return listing.header()
                .columns()
                .filter(i -> i != ids
                        && !Cells.isWord(last.get(i))
                        && !(header && first.get(i).matches("(?i)|index")))
                .toArray();
    }

    /** As they are listed, with a longitude before its latitude. */
    public double[][] coordinates() {
        return rows.stream()
                .map(row -> Arrays.stream(axes)
                        .mapToDouble(axis -> finite(row, axis))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** In the order of a domain's elements, by id if both have ids. */
    public double[][] coordinatesOf(Domain domain) {
        double[][] listed = coordinates();
        if (listed.length != domain.size() || axes.length < 2) {
            throw new InputException("there are %d points of %d coordinates, but a map needs %d points of at least 2"
                    .formatted(listed.length, axes.length, domain.size()));
        }
        return Arrays.stream(nodes.positionsOf(new NodeFile(domain.layout(), domain.named()), "point"))
                .mapToObj(row -> listed[row])
                .toArray(double[][]::new);
    }

    /** The numbers in another column. */
    public double[] column(String name) {
        int column = first.columnNamed(List.of(name));
        if (column < 0) {
            throw new InputException("there is no column '" + name + "'");
        }
        return rows.stream().mapToDouble(row -> finite(row, column)).toArray();
    }

    NodeFile nodes() {
        return nodes;
    }

    String describe() {
        return listing.describe(header) + (ids < 0 ? "" : "; ids in column " + listing.describe(ids, header))
                + "; took the coordinates from "
                + Arrays.stream(axes)
                        .limit(SHOWN_AXES)
                        .mapToObj(axis -> header ? first.get(axis) : Integer.toString(axis + 1))
                        .collect(Collectors.joining(
                                ", ",
                                "the columns ",
                                axes.length > SHOWN_AXES ? " and " + (axes.length - SHOWN_AXES) + " more" : ""));
    }

    /** In the order of the given nodes, by id if both have ids, and where straight distances are right. */
    double[][] inSpace(NodeFile wanted) {
        double[][] listed = coordinates();
        return Arrays.stream(nodes.positionsOf(wanted, "point"))
                .mapToObj(row -> geographic ? onSphere(rows.get(row), listed[row]) : listed[row])
                .toArray(double[][]::new);
    }

    /** In the order of the given nodes. */
    NodePositions places(NodeFile wanted) {
        double[][] listed = coordinates();
        return NodePositions.of(
                Arrays.stream(nodes.positionsOf(wanted, "point"))
                        .mapToObj(row -> listed[row])
                        .toList(),
                geographic,
                List.of());
    }

    /** In kilometers. */
    private static double[] onSphere(Row row, double[] place) {
        if (Math.abs(place[1]) > 90) {
            throw row.error("the latitude is " + place[1] + ", but must be from -90 to 90");
        }
        double longitude = Math.toRadians(place[0]);
        double latitude = Math.toRadians(place[1]);
        double across = EARTH_RADIUS_KM * Math.cos(latitude);
        return new double[] {
            across * Math.cos(longitude), across * Math.sin(longitude), EARTH_RADIUS_KM * Math.sin(latitude)
        };
    }

    /** The given one, one with a usual name or a name like cell_id, one of words, or a first one that numbers the points. Otherwise −1. */
    private int idColumn(Row last, boolean axesAreKnown) {
        Header top = listing.header();
        if (top.given(Role.ID).isPresent() || (header && top.find(Role.ID) >= 0)) {
            return top.find(Role.ID);
        }
        return top.columns()
                .filter(i ->
                        Cells.isWord(last.get(i)) || (header && first.get(i).matches(".*([ _-](?i:id)|I[dD])")))
                .findFirst()
                .orElseGet(() -> axesAreKnown ? -1 : numberedColumn());
    }

    /** Distinct integers before two or more coordinates are ids if those have decimals, and otherwise a question. */
    private int numberedColumn() {
        int[] columns = listing.header()
                .columns()
                .filter(i -> !(header && first.get(i).matches("(?i)|index")))
                .toArray();
        if (columns.length < 3
                || rows.size() < 3
                || rows.stream()
                                .map(row -> Cells.id(row.get(columns[0])))
                                .filter(Cells::isInteger)
                                .distinct()
                                .count()
                        < rows.size()) {
            return -1;
        } else if (Arrays.stream(columns)
                .skip(1)
                .anyMatch(i -> rows.stream().allMatch(row -> row.number(i) % 1 == 0))) {
            throw listing.format()
                    .doubt(
                            listing.header().describe(columns[0], header)
                                    + " has another whole number in each row, so it could hold ids or a coordinate",
                            Role.ID.key(),
                            Integer.toString(columns[0] + 1),
                            "none");
        }
        return columns[0];
    }

    @SafeVarargs
    @SuppressWarnings("varargs") // The array is only read.
    private int[] columns(List<String>... names) {
        return Arrays.stream(names)
                .mapToInt(first::columnNamed)
                .filter(column -> column >= 0)
                .toArray();
    }

    private static double finite(Row row, int column) {
        double value = row.number(column);
        if (!(Math.abs(value) < 1e150)) {
            throw row.error("column " + (column + 1) + " is '" + row.get(column) + "', but must be a finite number");
        }
        return value;
    }
}
