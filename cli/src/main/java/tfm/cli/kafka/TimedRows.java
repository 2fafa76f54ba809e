package tfm.cli.kafka;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tfm.cli.files.FrameOptions;
import tfm.cli.files.Range;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.TimeGrid;
import tfm.core.stream.SignalStream;
import tfm.io.frames.FrameFile;
import tfm.io.frames.RepeatedTimes;
import tfm.io.frames.Steps;

/**
 * The chosen rows of a file with their times, never in memory together.
 *
 * @param grid with row 0 at its start; null if the file has its own times, or the stream no period
 * @param endsNow whether no start was given for the grid
 */
record TimedRows(FrameFile file, Range rows, @Nullable TimeGrid grid, boolean endsNow) {
    private static final int LOOKED_AT = 1000;

    /** Takes a frame and its index among the chosen ones. */
    interface Player {
        void play(int index, @Nullable Instant time, float[] values);
    }

    /** Reads the whole file once, so that nothing is sent of one with a wrong row. */
    static TimedRows check(Path path, FrameOptions options, SignalStream stream, Consumer<String> notes) {
        StreamDefinition definition = stream.definition();
        FrameFile file = options.open(path, definition, stream.domain(), notes);
        Optional<Instant> start = options.start(file, definition, notes);
        var seen = new Object() {
            private final List<Instant> early = new ArrayList<>();
            private Instant newest = Instant.MIN;
            private int rows;
            private int late;
        };
        RepeatedTimes repeats = new RepeatedTimes(definition);
        file.scan((time, values) -> {
            if (time != null) {
                repeats.add(time);
                seen.late += time.isBefore(seen.newest) ? 1 : 0;
                seen.newest = time.isBefore(seen.newest) ? seen.newest : time;
                if (seen.rows < LOOKED_AT) {
                    seen.early.add(time);
                }
            }
            seen.rows = Math.incrementExact(seen.rows);
            return true;
        });
        repeats.check(path);
        Range rows = options.range(seen.rows);
        Duration period = definition.period();
        Steps.mismatch(seen.early, definition)
                .or(repeats::note)
                .ifPresent(problem -> notes.accept(path + ": " + problem));
        if (seen.late > 0 && period != null) {
            notes.accept(path + ": " + seen.late
                    + " rows are older than one above them; they are sent where they stand, as late frames");
        }
        return new TimedRows(
                file,
                rows,
                period == null || file.table().hasTimes() ? null : grid(start, rows, period, definition.zone()),
                start.isEmpty());
    }

    /** Without a start, the last of the rows is at the present. */
    private static TimeGrid grid(Optional<Instant> start, Range rows, Duration period, ZoneId zone) {
        TimeGrid present = new TimeGrid(Instant.now().truncatedTo(ChronoUnit.MILLIS), period, zone);
        return new TimeGrid(start.orElseGet(() -> present.time(1L - rows.to())), period, zone);
    }

    /** Where the present stands in for the rows' times: the time of the last. Refuses rows that would replace those that were sent so before. */
    Optional<Instant> claim(Optional<Instant> taken, String series) {
        if (grid == null || !endsNow) {
            return Optional.empty();
        }
        if (taken.isPresent() && grid.slot(taken.get()) >= rows.from()) {
            throw new InputException(
                    "the rows have no times, so they would end now and replace those that were sent to %s up to %s; say when row 0 was with --start"
                            .formatted(series, taken.get()));
        }
        return Optional.of(grid.time(rows.to() - 1L));
    }

    int size() {
        return rows.to() - rows.from();
    }

    void play(Player player) {
        int[] row = {0};
        file.scan((time, values) -> {
            if (row[0] >= rows.from()) {
                player.play(row[0] - rows.from(), grid == null ? time : grid.time(row[0]), values);
            }
            return ++row[0] < rows.to();
        });
    }
}
