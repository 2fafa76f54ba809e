package tfm.io.frames;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.TimeGrid;

/** Counts the rows that fall in the period of the row before them, and so replace it. */
public final class RepeatedTimes {
    private final StreamDefinition definition;
    private @Nullable TimeGrid grid;
    private long slot;
    private long count;
    private Instant first = Instant.MIN;

    public RepeatedTimes(StreamDefinition definition) {
        this.definition = definition;
    }

    public void add(Instant time) {
        if (grid == null) {
            grid = definition.period() == null ? null : new TimeGrid(time, definition.period());
            return;
        }
        if (grid.slot(time) == slot && count++ == 0) {
            first = time;
        }
        slot = grid.slot(time);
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
