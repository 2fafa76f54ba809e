package tfm.streamapp.runtime;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.StreamEntry;
import tfm.catalog.Catalog;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.core.definition.Task;

/** The gauges that take a look at Kafka. They are refreshed in the background, so that a scrape never waits. */
final class ClusterGauges implements Runnable {
    static final List<Topic> INPUTS =
            List.of(Topic.FRAMES, Topic.READINGS, Topic.ASSEMBLY, Topic.SPECTRA, Topic.REQUESTS);

    private static final Logger LOG = LoggerFactory.getLogger(ClusterGauges.class);

    private final Cluster cluster;
    private final Catalog catalog;
    private final MeterRegistry registry;
    private final MultiGauge lag;
    private final MultiGauge ages;

    ClusterGauges(Cluster cluster, Catalog catalog, MeterRegistry registry) {
        this.cluster = cluster;
        this.catalog = catalog;
        this.registry = registry;
        lag = MultiGauge.builder("tfm.lag.records").register(registry);
        ages = MultiGauge.builder("tfm.model.age.seconds").register(registry);
    }

    @Override
    public void run() {
        try {
            lag.register(
                    INPUTS.stream()
                            .map(topic -> MultiGauge.Row.of(
                                    Tags.of("topic", topic.suffix()),
                                    cluster.lag(cluster.settings().topicGroup(topic))))
                            .toList(),
                    true);
            catalog.catchUp();
            Set<String> names = Set.copyOf(catalog.snapshot().names());
            ages.register(
                    catalog.snapshot().entries().stream().flatMap(this::ages).toList(), true);
            registry.getMeters().stream()
                    .filter(meter -> Optional.ofNullable(meter.getId().getTag("stream"))
                            .filter(name -> !names.contains(name))
                            .isPresent())
                    .forEach(registry::remove);
        } catch (KafkaException e) {
            LOG.debug("The gauges keep their values", e);
        }
    }

    private Stream<MultiGauge.Row<Number>> ages(StreamEntry stream) {
        return Arrays.stream(Task.values())
                .flatMap(task -> catalog.snapshot().preferred(stream::getIncarnation, task).stream())
                .map(entry -> MultiGauge.Row.of(
                        Tags.of("stream", stream.getStream(), "task", entry.getTask()),
                        Duration.between(entry.getCreatedAt(), cluster.clock().instant())
                                .toSeconds()));
    }
}
