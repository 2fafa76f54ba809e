package tfm.core.history;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;

/** A point to forecast from: {@code slot} is the first one to forecast. */
public record Origin(History history, long slot) {

    /** The frame in an earlier slot. Null for the origin's slot and later ones, so a forecast cannot see its future. */
    public float @Nullable [] past(long earlier) {
        return earlier < slot ? history.frame(earlier) : null;
    }

    /** The frames in so many slots just before the origin, oldest first. */
    public List<float[]> recent(int slots) {
        return LongStream.range(slot - slots, slot)
                .mapToObj(history::frame)
                .filter(Objects::nonNull)
                .toList();
    }

    /** On {@link ArrayHistory#readings} if the history may be a user's. Any other history holds only readings already. */
    public Origin readings(StreamDefinition definition, int values) {
        return history instanceof ArrayHistory arrays ? new Origin(arrays.readings(definition, values), slot) : this;
    }

    /** What happened at a step, counted from 0. */
    public float @Nullable [] future(int step) {
        return history.frame(slot + step);
    }

    /** The time of a step, counted from 0. */
    public Instant time(int step) {
        return history.grid().time(slot + step);
    }
}
