package tfm.streamapp.stage;

import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;

/** Works off what one task has stored, in its thread's {@link Turns}. Between them, Streams commits and handles records. */
public final class StoredWork {
    private static final Duration TURN = Duration.ofMillis(100);

    private final ProcessorContext<?, ?> context;
    private final Turns turns;
    private final BooleanSupplier step;

    /** Only while there is work, since every punctuation costs a commit. */
    private @Nullable Cancellable punctuation;

    /** A step does one piece of the work, and is false if there was none. */
    public StoredWork(ProcessorContext<?, ?> context, Turns turns, BooleanSupplier step) {
        this.context = context;
        this.turns = turns;
        this.step = step;
        wake();
    }

    /** There may be work. */
    public void wake() {
        if (punctuation == null) {
            punctuation = context.schedule(Duration.ofMillis(1), PunctuationType.WALL_CLOCK_TIME, time -> turn());
        }
    }

    /** The task has records to handle, which puts the next turn off. */
    public void busy() {
        turns.busy(now());
    }

    /** A record has taken as long as a turn, so the others get their time before the next. */
    public void overran(Duration took) {
        turns.end(this, now(), took);
    }

    /** Gives up the task's place in the line. */
    public void close() {
        turns.leave(this);
    }

    private void turn() {
        Instant began = now();
        if (!turns.take(this, began)) {
            return;
        }
        long start = System.nanoTime();
        boolean worked = step.getAsBoolean();
        if (!worked) {
            Objects.requireNonNull(punctuation).cancel();
            punctuation = null;
            turns.leave(this);
            return;
        }
        while (worked && System.nanoTime() - start < TURN.toNanos()) {
            worked = step.getAsBoolean();
        }
        turns.end(this, began, Duration.ofNanos(System.nanoTime() - start));
    }

    private Instant now() {
        return Instant.ofEpochMilli(context.currentSystemTimeMs());
    }
}
