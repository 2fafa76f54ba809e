package tfm.catalog.refit;

import java.time.Duration;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import tfm.avro.RefitRequest;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.wire.codec.SingleObject;

/** Asks the trainers for a refit. */
public final class Refits {
    private Refits() {}

    /** On all that has been sent so far. Null stands for all tasks, and for the definition's budget. Returns the request's id. */
    public static String request(
            Cluster cluster, CatalogStream stream, @Nullable Task only, @Nullable Duration budget) {
        if (only != null) {
            stream.definition().require(only);
        } else if (stream.definition().tasks().isEmpty()) {
            throw new InputException(
                    "stream " + stream.name() + " has no task; add forecast, generate or match to its definition");
        }
        RefitRequest request = new RefitRequest(
                stream.name(),
                stream.incarnation(),
                UUID.randomUUID().toString(),
                only == null ? null : only.label(),
                budget == null ? null : budget.toMillis(),
                cluster.ends(Topic.FRAMES));
        int partition = Topic.partitionOf(
                stream.name(), cluster.partitions(Topic.REFITS).size());
        try (Producer<String, byte[]> producer = cluster.clients().producer()) {
            Cluster.await(producer.send(new ProducerRecord<>(
                    cluster.settings().name(Topic.REFITS), partition, stream.name(), SingleObject.encode(request))));
        }
        return request.getId();
    }
}
