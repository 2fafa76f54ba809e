package tfm.io.frames;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.ArrayHistory;
import tfm.core.history.SeriesBuffer;
import tfm.core.history.TimeGrid;

/**
 * The selected rows of a file.
 *
 * @param firstRow the index of the first of them in the whole file
 * @param knownTimes from the file or from {@code --start}, and null if neither gives any
 */
public record Frames(
        StreamDefinition definition,
        int firstRow,
        float[][] values,
        @Nullable List<Instant> knownTimes) {
    private static final LocalDate MONDAY = LocalDate.of(2018, 1, 1);

    /** A series is put in the order of time, since exports often have the newest row first. */
    public static Frames read(FrameFile file, StreamDefinition definition, Consumer<String> notes) {
        List<float[]> values = new ArrayList<>();
        List<Instant> times = new ArrayList<>();
        file.scan((time, frame) -> values.add(frame) && (time == null || times.add(time)));
        if (!file.table().hasTimes()) {
            return new Frames(definition, 0, values.toArray(float[][]::new), null);
        }
        List<Integer> listed = IntStream.range(0, times.size()).boxed().toList();
        List<Integer> order = definition.period() == null
                ? listed
                : listed.stream().sorted(Comparator.comparing(times::get)).toList();
        if (!order.equals(listed)) {
            notes.accept(file.path()
                    + ": put the rows in the order of their times; --rows, --origins and the output follow that order");
        }
        RepeatedTimes repeats = new RepeatedTimes(definition);
        order.stream().map(times::get).forEach(repeats::add);
        repeats.check(file.path());
        Steps.mismatch(times, definition)
                .or(repeats::note)
                .ifPresent(problem -> notes.accept(file.path() + ": " + problem));
        return new Frames(
                definition,
                0,
                order.stream().map(values::get).toArray(float[][]::new),
                order.stream().map(times::get).toList());
    }

    public int size() {
        return values.length;
    }

    /** With NaN for each value that is no reading. */
    public List<float[]> readings() {
        return Arrays.stream(values).map(definition::readings).toList();
    }

    /** If no times are known, puts the frames one period apart, with the one at this index at the given time. */
    public Frames timed(int index, Instant time) {
        if (knownTimes != null) {
            return this;
        }
        TimeGrid grid = new TimeGrid(time, definition.requirePeriod(), definition.zone());
        return new Frames(
                definition,
                firstRow,
                values,
                IntStream.range(0, size())
                        .mapToObj(i -> grid.time(i - (long) index))
                        .toList());
    }

    /** Unless they are known, row 0 of the whole file is at midnight on a Monday. */
    public List<Instant> times() {
        return Objects.requireNonNull(
                timed(-firstRow, MONDAY.atStartOfDay(definition.zone()).toInstant()).knownTimes);
    }

    /** As the stream-app would store them: on the grid of the first frame, with a repeat replacing the earlier one. */
    public ArrayHistory history() {
        List<Instant> times = times();
        SeriesBuffer series = new SeriesBuffer(times.get(0), definition.requirePeriod(), definition.zone());
        IntStream.range(0, size()).forEach(i -> series.put(times.get(i), earlier -> definition.readings(values[i])));
        return series.history();
    }
}
