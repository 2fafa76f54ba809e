package tfm.trainer;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import tfm.catalog.Cluster;
import tfm.catalog.Topic;

/**
 * Holds a fit back until everything that was sent before has reached the window: first the stream-app must have
 * committed the frames, and then the trainer must have read the spectra that existed by then.
 */
final class Barrier {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Cluster cluster;
    private final List<Long> frameOffsets;
    private final InstantSource clock;
    private @Nullable Map<TopicPartition, Long> spectraOffsets;
    private long behind = Long.MAX_VALUE;
    private Instant lastProgress;

    /** Takes the end of each partition of the frames topic, or no offsets to wait for the spectra alone. */
    Barrier(Cluster cluster, List<Long> frameOffsets, InstantSource clock) {
        this.cluster = cluster;
        this.frameOffsets = frameOffsets;
        this.clock = clock;
        lastProgress = clock.instant();
    }

    boolean isPassed(Predicate<Map<TopicPartition, Long>> hasRead) {
        if (spectraOffsets == null) {
            long now = cluster.behind(Topic.FRAMES, frameOffsets);
            lastProgress = now < behind ? clock.instant() : lastProgress;
            behind = now;
            if (behind > 0) {
                return false;
            }
            spectraOffsets = cluster.endOffsets(Topic.SPECTRA);
        }
        return hasRead.test(spectraOffsets);
    }

    /** Whether the stream-app has long made no progress with the frames. */
    boolean isStuck() {
        return spectraOffsets == null && clock.instant().isAfter(lastProgress.plus(PATIENCE));
    }
}
