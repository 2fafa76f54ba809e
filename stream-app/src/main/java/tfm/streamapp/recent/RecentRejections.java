package tfm.streamapp.recent;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.Rejection;
import tfm.wire.output.Published;

/** The last rejections of all streams. Their payloads can be large, and are not kept. */
final class RecentRejections {
    private static final int COUNT = 10;

    private final TailReader log;
    private final Published published;
    private final String topic;
    private final Map<TopicPartition, Known> known = new HashMap<>();

    private record Known(long end, List<Rejected> last) {}

    RecentRejections(TailReader log, Published published, String topic) {
        this.log = log;
        this.published = published;
        this.topic = topic;
    }

    /** Newest first. */
    List<Rejected> last() {
        log.ends(log.partitions(topic))
                .forEach((partition, end) -> known.compute(
                        partition,
                        (key, old) -> old != null && old.end == end ? old : new Known(end, read(partition))));
        return known.values().stream()
                .flatMap(one -> one.last.stream())
                .sorted(Comparator.comparing(Rejected::time).reversed())
                .limit(COUNT)
                .toList();
    }

    private List<Rejected> read(TopicPartition partition) {
        return Tail.byOffset(log, partition, COUNT, Instant.EPOCH, record -> true).last(Instant.MAX).stream()
                .flatMap(record -> published.read(record.value(), Rejection.class).stream()
                        .map(one -> new Rejected(
                                Instant.ofEpochMilli(record.timestamp()),
                                one.getTopic(),
                                one.getStream(),
                                one.getReason(),
                                one.getMessage())))
                .toList();
    }
}
