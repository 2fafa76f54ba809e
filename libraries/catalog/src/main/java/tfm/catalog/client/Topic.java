package tfm.catalog.client;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.jspecify.annotations.Nullable;

/** The topics, and what each needs. {@link TopicSettings} adds the operator's choices. */
public enum Topic {
    FRAMES(true, Map.of()),
    READINGS(true, Map.of()),

    /** Checked readings, and frames that came without a key, keyed by series. */
    ASSEMBLY(true, Map.of()),

    /** The trainer's only source of history, so it starts out covering the default refit window. */
    SPECTRA(
            true,
            Map.of(
                    TopicConfig.RETENTION_MS_CONFIG,
                    Long.toString(Duration.ofDays(60).toMillis()))),
    /** One partition lets a later record replace an earlier one whatever their keys. Works are announced up to a year ahead. */
    COVARIATES(
            false,
            Map.of(
                    TopicConfig.RETENTION_MS_CONFIG,
                    Long.toString(Duration.ofDays(400).toMillis()))),
    FORECASTS(true, Map.of()),
    ANSWERS(true, Map.of()),
    ALERTS(true, Map.of()),
    FORECAST_ROWS(true, Map.of()),
    SCORES(true, Map.of()),
    REQUESTS(true, Map.of()),
    SAMPLES(true, Map.of()),
    MATCHES(true, Map.of()),
    REJECTED(true, Map.of()),
    LAYOUTS(false, Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT)),
    /** One partition gives its records one order. Small segments let compaction drop old models soon. */
    CATALOG(
            false,
            Map.of(
                    TopicConfig.CLEANUP_POLICY_CONFIG,
                    TopicConfig.CLEANUP_POLICY_COMPACT,
                    TopicConfig.SEGMENT_BYTES_CONFIG,
                    Integer.toString(64 << 20))),
    REFITS(true, Map.of()),
    /** The counts of {@code tfm status}, which reads all of it. The smallest segments keep it short. */
    TALLIES(
            false,
            Map.of(
                    TopicConfig.CLEANUP_POLICY_CONFIG,
                    TopicConfig.CLEANUP_POLICY_COMPACT,
                    TopicConfig.SEGMENT_BYTES_CONFIG,
                    Integer.toString(1 << 20)));

    /** The largest record on the topics that we create. */
    public static final int MAX_RECORD_BYTES = 16 << 20;

    private final boolean partitioned;

    @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
    private final Map<String, String> config;

    Topic(boolean partitioned, Map<String, String> config) {
        this.partitioned = partitioned;
        this.config = config;
    }

    /** The name without the prefix. */
    public String suffix() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The partition of the refits topic that a stream's requests go to, and whose trainer owns the stream. */
    public static int partitionOf(String stream, int partitions) {
        return Math.floorMod(stream.hashCode(), partitions);
    }

    boolean isPartitioned() {
        return partitioned;
    }

    /** The operator's retention applies to the topics that have no needs of their own. */
    Map<String, String> config(@Nullable Duration retention) {
        return config.isEmpty() && retention != null
                ? Map.of(TopicConfig.RETENTION_MS_CONFIG, Long.toString(retention.toMillis()))
                : config;
    }
}
