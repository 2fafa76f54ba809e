package tfm.io.frames;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.Durations;
import tfm.core.definition.ReadingSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.TimeGrid;

/** Counts the rows that fall in the period of the row before them, and so replace it. */
public final class RepeatedTimes {
    private final StreamDefinition definition;
    private @Nullable TimeGrid grid;
    private long slot;
    private long count;
    private long rows;
    private long finer;
    private Instant last = Instant.MIN;
    private Instant first = Instant.MIN;

    public RepeatedTimes(StreamDefinition definition) {
        this.definition = definition;
    }

    public void add(Instant time) {
        boolean repeats = time.equals(last);
        last = time;
        rows++;
        if (grid == null) {
            grid = definition.period() == null ? null : new TimeGrid(time, definition.period());
            return;
        }
        finer += grid.slot(time) == slot && !repeats ? 1 : 0;
        if (grid.slot(time) == slot && count++ == 0) {
            first = time;
        }
        slot = grid.slot(time);
    }

    /** Refuses rows that are finer than the period, unless the definition says that the last of each counts. A few may collide by their jitter. */
    public void check(Path file) {
        if (finer > rows / 10 && definition.readings().combine() != ReadingSettings.Combine.LAST) {
            throw new InputException(
                    "%s: %d of its %d rows lie in the same period of %s as the row before them, and would replace it; give %s a shorter period, resample the rows, or keep only the last of each period with 'readings: {combine: last}'"
                            .formatted(
                                    file,
                                    finer,
                                    rows,
                                    Durations.format(definition.requirePeriod()),
                                    definition.name()));
        }
    }

    public long count() {
        return count;
    }

    public Optional<String> note() {
        return count == 0
                ? Optional.empty()
                : Optional.of("%s the time of an earlier row, and the later one counts; the first is at %s"
                        .formatted(
                                count == 1 ? "1 row has" : count + " rows have",
                                first.atZone(definition.zone())
                                        .toLocalDateTime()
                                        .toString()
                                        .replace('T', ' ')));
    }
}
