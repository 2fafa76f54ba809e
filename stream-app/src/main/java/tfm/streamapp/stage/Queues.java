package tfm.streamapp.stage;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import tfm.catalog.report.Tallied;

/** What the stages of one instance share for their stored work: each thread's {@link Turns}, and the gauges of what waits. */
public final class Queues {
    @SuppressWarnings("ThreadLocalUsage") // A topology has one of these, for as long as its threads live.
    private final ThreadLocal<Turns> turns = ThreadLocal.withInitial(Turns::new);

    private final Map<Tallied, Set<LongSupplier>> lengths = new EnumMap<>(Tallied.class);
    private final Set<String> slowStreams = ConcurrentHashMap.newKeySet();

    public Queues(MeterRegistry meters) {
        for (Tallied kind : List.of(Tallied.QUEUED_FRAMES, Tallied.QUEUED_SAMPLES)) {
            Set<LongSupplier> all = ConcurrentHashMap.newKeySet();
            lengths.put(kind, all);
            Gauge.builder(
                            kind.metric(),
                            () -> all.stream()
                                    .mapToLong(LongSupplier::getAsLong)
                                    .sum())
                    .register(meters);
        }
    }

    /** Of the calling thread. */
    public Turns turns() {
        return turns.get();
    }

    /** The tasks' queues that a gauge adds up. A task adds its own, and removes it when it closes. */
    public Set<LongSupplier> counted(Tallied kind) {
        return Objects.requireNonNull(lengths.get(kind));
    }

    /** Those whose last live frame was slow. Kept here, since a task that times out is made anew. */
    public Set<String> slowStreams() {
        return slowStreams;
    }
}
