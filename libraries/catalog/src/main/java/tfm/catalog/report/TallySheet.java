package tfm.catalog.report;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import tfm.avro.Tally;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.PartitionReader;
import tfm.wire.codec.SingleObject;

/** The newest counts of all of the stream-app's tasks. */
public record TallySheet(List<Tally> tallies) {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    /** Empty if no service of this release has made the topic yet. */
    public static TallySheet read(Cluster cluster) {
        Map<String, Tally> newest = new HashMap<>();
        if (cluster.has(cluster.settings().name(Topic.TALLIES))) {
            try (PartitionReader<String> reader = PartitionReader.open(cluster)) {
                reader.consumer()
                        .endOffsets(cluster.partitions(Topic.TALLIES))
                        .forEach((partition, end) -> reader.readAll(
                                partition,
                                0,
                                end,
                                TIMEOUT,
                                record -> newest.compute(
                                        record.key(),
                                        (key, old) -> record.value() == null
                                                ? null
                                                : SingleObject.decode(record.value(), Tally.class))));
            }
        }
        return new TallySheet(List.copyOf(newest.values()));
    }

    /** Over the owners that pass a test. */
    public long sum(Tallied kind, Predicate<String> owner) {
        return tallies.stream()
                .filter(one -> one.getKind().equals(kind.metric()) && owner.test(one.getOwner()))
                .mapToLong(Tally::getCount)
                .sum();
    }
}
