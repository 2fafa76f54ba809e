package tfm.catalog.client;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the changelogs that exist mean for the stream-app. An administrator may have made them, or changed their inputs. */
public record StoreTopics(Cluster cluster) {
    /** Creates those that are missing. Kafka Streams would too, but it gives up where the cluster refuses a setting. */
    public void create(TopicSettings how, Consumer<String> notes) {
        TopicSettings suited = cluster.suited(how);
        cluster.create(
                Arrays.stream(Store.values())
                        .map(store -> suited.describe(
                                store.changelog(cluster.settings()),
                                cluster.partitions(store.input()).size(),
                                Store.CHANGELOG))
                        .toList(),
                cluster.topicNames(),
                notes);
    }

    /** The largest value that all of them take. */
    public int maxValueBytes() {
        return existing()
                .mapToInt(store -> cluster.maxValueBytes(store.changelog(cluster.settings())))
                .min()
                .orElse(Topic.MAX_RECORD_BYTES - Cluster.RECORD_OVERHEAD);
    }

    /** Why Kafka Streams can never start, if partitions were added to a topic that has stores. */
    public Optional<String> partitionMismatch() {
        KafkaSettings kafka = cluster.settings();
        Map<Topic, List<String>> changed = existing()
                .filter(store -> cluster.partitions(store.changelog(kafka)).size()
                        != cluster.partitions(store.input()).size())
                .collect(Collectors.groupingBy(
                        Store::input,
                        TreeMap::new,
                        Collectors.mapping(store -> store.changelog(kafka), Collectors.toList())));
        return changed.entrySet().stream()
                .map(input ->
                        "%s has %d partitions, but its state has another number, so partitions were added. Kafka cannot take them away: stop all stream-apps, delete %s and the state folders, start again, and send the recent history with 'tfm replay --backfill'. Models stay."
                                .formatted(
                                        kafka.name(input.getKey()),
                                        cluster.partitions(input.getKey()).size(),
                                        String.join(", ", input.getValue())))
                .findFirst();
    }

    private Stream<Store> existing() {
        Set<String> topics = cluster.topicNames();
        return Arrays.stream(Store.values()).filter(store -> topics.contains(store.changelog(cluster.settings())));
    }
}
