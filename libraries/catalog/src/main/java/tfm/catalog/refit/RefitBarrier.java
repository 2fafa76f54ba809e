package tfm.catalog.refit;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import tfm.avro.Flush;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.OffsetBarrier;
import tfm.wire.codec.SingleObject;

/**
 * Waits until everything that was sent before has reached a reader of the spectra: first the stream-app must have
 * committed its input, and then the reader must have read the spectra that existed by then.
 */
public final class RefitBarrier {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);

    private final Cluster cluster;
    private final OffsetBarrier input;
    private @Nullable Map<TopicPartition, Long> spectraOffsets;

    /** For the frames up to these ends, and for the streams' readings and sources. */
    public RefitBarrier(Cluster cluster, List<Long> frameOffsets, List<CatalogStream> streams) {
        KafkaSettings kafka = cluster.settings();
        this.cluster = cluster;
        input = new OffsetBarrier(cluster).over(kafka.topicGroup(Topic.FRAMES), frameOffsets);
        streams.stream()
                .flatMap(stream -> stream.inputs(kafka, Topic.READINGS).stream())
                .distinct()
                .forEach(input::over);
        input.then(() -> flush(cluster, streams)).over(kafka.topicGroup(Topic.ASSEMBLY));
    }

    public boolean isPassed(Predicate<Map<TopicPartition, Long>> hasRead) {
        if (spectraOffsets == null) {
            if (!input.isDone()) {
                return false;
            }
            spectraOffsets = cluster.endOffsets(cluster.settings().name(Topic.SPECTRA));
        }
        return hasRead.test(spectraOffsets);
    }

    /** Whether the stream-app has long made no progress with its input. */
    public boolean isStuck() {
        return spectraOffsets == null && input.idle().compareTo(TIMEOUT) > 0;
    }

    /** With one silent sensor, every frame of a backfill would still be waiting out its grace. */
    @SuppressWarnings("FutureReturnValueIgnored") // If a flush is lost, the frames close a little later.
    private static void flush(Cluster cluster, List<CatalogStream> streams) {
        Map<TopicPartition, Long> used =
                new HashMap<>(cluster.endOffsets(cluster.settings().name(Topic.ASSEMBLY)));
        used.values().removeIf(end -> end == 0);
        if (!used.isEmpty()) {
            try (Producer<String, byte[]> producer = cluster.clients().producer()) {
                used.keySet()
                        .forEach(partition -> streams.forEach(stream -> producer.send(new ProducerRecord<>(
                                partition.topic(),
                                partition.partition(),
                                stream.name(),
                                SingleObject.encode(new Flush(stream.name()))))));
            }
        }
    }
}
