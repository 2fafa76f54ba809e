package tfm.catalog.client;

import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;

/** The stream-app's state stores. Each has a changelog topic, which an administrator may have to create. */
public enum Store {
    GRIDS,
    DRAFTS,
    SERIES,
    FRAMES,
    OUTLOOKS,
    REQUESTS,
    HELD,
    QUEUED,
    SCORES,
    ALERTS;

    /** Only closed segments are compacted, and a restore reads all the rest. */
    public static final Map<String, String> CHANGELOG = Map.of(
            TopicConfig.CLEANUP_POLICY_CONFIG,
            TopicConfig.CLEANUP_POLICY_COMPACT,
            TopicConfig.SEGMENT_BYTES_CONFIG,
            Integer.toString(64 << 20));

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The topic whose partitions it follows. */
    Topic input() {
        return switch (this) {
            case GRIDS, DRAFTS, HELD -> Topic.ASSEMBLY;
            case SERIES, FRAMES, OUTLOOKS, QUEUED, SCORES, ALERTS -> Topic.SPECTRA;
            case REQUESTS -> Topic.REQUESTS;
        };
    }

    /** The name that Kafka Streams gives it. */
    public String changelog(KafkaSettings kafka) {
        return kafka.streamAppGroup() + "-" + label() + "-changelog";
    }
}
