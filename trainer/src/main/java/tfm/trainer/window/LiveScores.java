package tfm.trainer.window;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import tfm.avro.RefitOutcome;
import tfm.avro.Score;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.core.definition.Task;
import tfm.wire.output.Published;

/** Follows the scores topic, to tell when a serving forecaster has become worse than it was when it was judged. */
public final class LiveScores implements AutoCloseable {
    private final Catalog catalog;
    private final Consumer<String, byte[]> consumer;
    private final Map<String, Follower> followers = new HashMap<>();

    /** A window, since when its scores count, and the offset in each partition before which it has seen them. */
    private record Follower(Window window, Instant since, Map<Integer, Long> next) {}

    public LiveScores(Cluster cluster, Catalog catalog) {
        this.catalog = catalog;
        consumer = cluster.reader(false, Topic.SCORES);
    }

    /** Hands the scores of each stream to its window's trend. A new window gets those since the last fit, so a restart forgets nothing. */
    public void poll(List<Window> windows) {
        Set<Window> current = Set.copyOf(windows);
        followers.values().removeIf(follower -> !current.contains(follower.window));
        windows.stream()
                .filter(window -> window.stream().definition().forecast() != null
                        && !followers.containsKey(window.stream().name()))
                .forEach(this::follow);
        consumer.poll(Duration.ZERO).forEach(this::add);
    }

    @Override
    public void close() {
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
    }

    private void follow(Window window) {
        Instant since = catalog.snapshot().outcomes(window.stream(), Task.FORECAST).stream()
                .findFirst()
                .map(RefitOutcome::getFinishedAt)
                .orElse(window.stream().since().getTime());
        OwnRecords.rewind(consumer, since.toEpochMilli());
        followers.put(window.stream().name(), new Follower(window, since, new HashMap<>()));
    }

    private void add(ConsumerRecord<String, byte[]> record) {
        Follower follower = followers.get(CatalogStream.nameIn(record.key()));
        if (follower != null
                && record.timestamp() >= follower.since.toEpochMilli()
                && record.offset() >= follower.next.getOrDefault(record.partition(), 0L)) {
            follower.next.put(record.partition(), record.offset() + 1);
            Published.WITHOUT_REGISTRY.read(record.value(), Score.class).ifPresent(follower.window.trend()::add);
        }
    }
}
