package tfm.cli.files;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.domain.Layout;
import tfm.core.tensor.Tensor;
import tfm.wire.Times;

/**
 * All frames of a file, with their values in the domain's order.
 *
 * @param times null if the file has no time column
 */
record FrameTable(float[][] values, @Nullable List<Instant> times) {
    private static final List<String> TIME_NAMES = List.of("time", "timestamp", "datetime", "date", "ts");

    /** Epoch seconds reach this in the year 5138, and epoch milliseconds passed it in 1973. */
    private static final long FIRST_MILLIS = 100_000_000_000L;

    /** A smaller number in a time column is a counter, not a date. */
    private static final long FIRST_SECONDS = 100_000_000L;

    /** Takes whether the first row is a header, or null to work that out. */
    static FrameTable parse(byte[] file, Columns expected, @Nullable Boolean header, Consumer<String> notes) {
        if (Npy.recognizes(file)) {
            double[][] array = Npy.read(file);
            expected.checkCount(array[0].length);
            return new FrameTable(
                    Arrays.stream(array)
                            .map(row -> Tensor.floats(row.length, i -> row[i]))
                            .toArray(float[][]::new),
                    null);
        }
        return ofRows(Row.all(file), expected, header, notes);
    }

    /** The value columns of a file that has no domain to be read by. They are named if it has a header. */
    static NodeFile ownColumns(byte[] file, @Nullable Boolean header) {
        if (Npy.recognizes(file)) {
            return NodeFile.unnamed(Npy.read(file)[0].length);
        }
        List<Row> rows = Row.all(file);
        Row first = rows.get(0);
        Row last = rows.get(rows.size() - 1);
        boolean indexed = first.get(0).isEmpty() && last.get(0).equals(Integer.toString(rows.size() - 2));
        int skipped = indexed || first.columnNamed(TIME_NAMES) == 0 || hasTimes(rows, ZoneOffset.UTC) ? 1 : 0;
        List<String> names = first.cells().subList(skipped, first.size());
        NodeFile counted = NodeFile.unnamed(names.size());
        boolean idsOverDecimals = names.size() > 2
                && Set.copyOf(names).size() == names.size()
                && names.stream().allMatch(Row::isInteger)
                && last.cells().stream().skip(skipped).noneMatch(Row::isInteger);
        boolean named = header != null
                ? header
                : indexed
                        || idsOverDecimals
                        || new FrameHeader(names, counted.layout(), false)
                                .isPlausible(rows.subList(1, rows.size()), skipped, note -> {});
        return named ? new NodeFile(new Layout(names), true) : counted;
    }

    private static boolean hasTimes(List<Row> rows, ZoneId zone) {
        String lastKey = rows.get(rows.size() - 1).get(0);
        return Row.isWord(lastKey) && Times.parse(lastKey, zone).isPresent();
    }

    private static FrameTable ofRows(
            List<Row> rows, Columns expected, @Nullable Boolean header, Consumer<String> notes) {
        Row first = rows.get(0);
        Layout layout = expected.layout().columns();
        boolean timeName = first.columnNamed(TIME_NAMES) == 0 && layout.indexOf(first.get(0)) < 0;
        boolean timed = timeName || hasTimes(rows, expected.zone());
        // pandas writes its index under an empty name, in front of a header.
        boolean indexed = first.get(0).isEmpty() && first.size() == layout.size() + 1 && rows.size() > 1;
        int skipped = timed || indexed ? 1 : 0;
        expected.checkCount(first.size() - skipped);
        FrameHeader names = new FrameHeader(first.cells().subList(skipped, first.size()), layout, expected.named());
        boolean hasHeader = header != null
                ? header
                : timeName || indexed || names.isPlausible(rows.subList(1, rows.size()), skipped, notes);
        int[] columns = hasHeader
                ? names.columns(expected.owner())
                : IntStream.range(0, layout.size()).toArray();
        List<Row> data = rows.subList(hasHeader ? 1 : 0, rows.size());
        if (data.isEmpty()) {
            throw new InputException("the file holds a header and no frames; --no-header reads that row as a frame");
        }
        return new FrameTable(
                data.stream()
                        .map(row -> Tensor.floats(columns.length, i -> row.number(skipped + columns[i])))
                        .toArray(float[][]::new),
                timed ? times(data, expected.zone()) : null);
    }

    private static List<Instant> times(List<Row> rows, ZoneId zone) {
        List<Instant> times = new ArrayList<>();
        Instant previous = Instant.MIN;
        for (Row row : rows) {
            Instant time = time(row.get(0), zone)
                    .orElseThrow(
                            () -> row.error(
                                    "'" + row.get(0)
                                            + "' is not a time in ISO 8601, such as 2024-03-13T10:05, or in epoch seconds or milliseconds"));
            // When the clocks go back, a local time that does not move forward is in the hour's second pass.

            previous = !time.isAfter(previous) && isLocal(row.get(0))
                    ? time.atZone(zone).withLaterOffsetAtOverlap().toInstant()
                    : time;
            times.add(previous);
        }
        return times;
    }

    private static boolean isLocal(String cell) {
        return !Times.parse(cell, ZoneOffset.UTC).equals(Times.parse(cell, ZoneOffset.MAX));
    }

    private static Optional<Instant> time(String cell, ZoneId zone) {
        if (!Row.isInteger(cell)) {
            return Times.parse(cell, zone);
        }
        long number = Long.parseLong(cell);
        return number < FIRST_SECONDS
                ? Optional.empty()
                : Times.parse(number < FIRST_MILLIS ? cell + "000" : cell, zone);
    }
}
