package tfm.cli.files;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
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
    static FrameTable parse(
            byte[] file, StreamDefinition definition, Domain domain, @Nullable Boolean header, Consumer<String> notes) {
        if (Npy.recognizes(file)) {
            double[][] array = Npy.read(file);
            checkCount(array[0].length, definition, domain);
            return new FrameTable(
                    Arrays.stream(array)
                            .map(row -> floats(row.length, i -> row[i]))
                            .toArray(float[][]::new),
                    null);
        }
        return ofRows(Row.all(file), definition, domain, header, notes);
    }

    private static FrameTable ofRows(
            List<Row> rows,
            StreamDefinition definition,
            Domain domain,
            @Nullable Boolean header,
            Consumer<String> notes) {
        Row first = rows.get(0);
        String lastKey = rows.get(rows.size() - 1).get(0);
        boolean timeName = first.columnNamed(TIME_NAMES) == 0 && domain.layout().indexOf(first.get(0)) < 0;
        boolean timed = timeName
                || (Row.isWord(lastKey)
                        && Times.parse(lastKey, definition.zone()).isPresent());
        // pandas writes its index under an empty name, in front of a header.
        boolean indexed = first.get(0).isEmpty() && first.size() == domain.size() + 1 && rows.size() > 1;
        int skipped = timed || indexed ? 1 : 0;
        checkCount(first.size() - skipped, definition, domain);
        FrameHeader names = new FrameHeader(first.cells().subList(skipped, first.size()), domain);
        boolean hasHeader = header != null
                ? header
                : timeName || indexed || names.isPlausible(rows.subList(1, rows.size()), skipped, notes);
        int[] columns = hasHeader
                ? names.columns(definition.name())
                : IntStream.range(0, domain.size()).toArray();
        List<Row> data = rows.subList(hasHeader ? 1 : 0, rows.size());
        if (data.isEmpty()) {
            throw new InputException("the file holds a header and no frames; --no-header reads that row as a frame");
        }
        return new FrameTable(
                data.stream()
                        .map(row -> floats(columns.length, i -> row.number(skipped + columns[i])))
                        .toArray(float[][]::new),
                timed ? times(data, definition.zone()) : null);
    }

    private static void checkCount(int values, StreamDefinition definition, Domain domain) {
        if (values != domain.size()) {
            throw new InputException("a row has " + values + " values, but " + definition.name() + " has "
                    + domain.size() + " elements");
        }
    }

    private static float[] floats(int length, IntToDoubleFunction value) {
        return Tensor.of(1, 1, length, value).data();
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
