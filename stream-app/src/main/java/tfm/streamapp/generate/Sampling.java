package tfm.streamapp.generate;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import tfm.streamapp.stage.Turns;

/** What the generate stages of one instance share: each thread's {@link Turns}, and the gauge of the samples that wait. */
public final class Sampling {
    @SuppressWarnings("ThreadLocalUsage") // A topology has one of these, for as long as its threads live.
    private final ThreadLocal<Turns> turns = ThreadLocal.withInitial(Turns::new);

    private final Set<RequestQueue> queues = ConcurrentHashMap.newKeySet();

    public Sampling(MeterRegistry meters) {
        Gauge.builder(
                        "tfm.queued.samples",
                        () -> queues.stream().mapToLong(RequestQueue::samples).sum())
                .register(meters);
    }

    Turns turns() {
        return turns.get();
    }

    void join(RequestQueue queue) {
        queues.add(queue);
    }

    void leave(RequestQueue queue) {
        queues.remove(queue);
    }
}
