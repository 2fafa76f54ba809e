package tfm.trainer.window;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import tfm.avro.Score;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.wire.output.Published;

/** Follows the scores topic, to tell when a serving forecaster has become worse than it was when it was judged. */
public final class LiveScores implements AutoCloseable {
    private final Consumer<String, byte[]> consumer;

    public LiveScores(Cluster cluster) {
        consumer = cluster.reader(false, Topic.SCORES);
    }

    /** Hands the new scores of each stream to its trend, if it has one here. */
    public void poll(Function<String, Optional<ScoreTrend>> trends) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ZERO)) {
            trends.apply(CatalogStream.nameIn(record.key()))
                    .ifPresent(trend -> Published.WITHOUT_REGISTRY
                            .read(record.value(), Score.class)
                            .ifPresent(trend::add));
        }
    }

    @Override
    public void close() {
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
    }
}
