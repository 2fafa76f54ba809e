package tfm.streamapp.recent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.catalog.CatalogStream;
import tfm.catalog.Incarnation;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.PartitionReader;
import tfm.core.definition.StreamDefinition;
import tfm.streamapp.serve.Changelogs;
import tfm.streamapp.serve.SeriesExtent;
import tfm.wire.output.Published;

/** The newest records of any series. One caller reads at a time, and what is kept for them is bounded. */
public final class RecentRecords {
    private static final int MOST_FEEDS = 6;
    private static final int ALERTS = 100;

    private final KafkaSettings kafka;
    private final TailReader log;
    private final Published published;

    /** By the key of each series in the store. */
    private final NavigableMap<String, SeriesExtent> extents = new TreeMap<>();

    private final Map<TopicPartition, Long> indexed = new HashMap<>();
    private final RecentRejections rejections;
    private final FiringAlerts firing;

    /** The one that was used longest ago comes first. */
    private final Map<List<Object>, SeriesTail> feeds = new LinkedHashMap<>(MOST_FEEDS, 1, true);

    public RecentRecords(Cluster cluster) {
        kafka = cluster.settings();
        published = new Published(kafka.openRegistry().orElse(null));
        log = new TailReader(new PartitionReader<>(
                cluster.clients().consumer(PartitionReader.NO_WAIT, new ByteArrayDeserializer()), cluster.clock()));
        rejections = new RecentRejections(log, published, kafka.name(Topic.REJECTED));
        firing = new FiringAlerts(log, published, kafka.name(Topic.ALERTS));
    }

    /** Ascending. */
    public List<String> series(CatalogStream stream) {
        return List.copyOf(extents(stream).keySet());
    }

    /** By series. */
    public synchronized SortedMap<String, SeriesExtent> extents(Incarnation stream) {
        index();
        String prefix = Changelogs.seriesKey(stream, "");
        SortedMap<String, SeriesExtent> own = new TreeMap<>();
        extents.subMap(prefix, prefix + Character.MAX_VALUE)
                .forEach((key, extent) -> own.put(key.substring(prefix.length()), extent));
        return own;
    }

    /** Of all series, for the questions that have an alert today. */
    public synchronized List<Alert> firing(StreamDefinition definition, Instant since) {
        Set<String> watched = definition.questions().entrySet().stream()
                .filter(question -> question.getValue().alert() != null)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
        return watched.isEmpty()
                ? List.of()
                : firing.of(definition.name(), since).stream()
                        .filter(alert -> watched.contains(alert.getQuestion()))
                        .toList();
    }

    /** Empty also if the series is of an earlier stream of this name. */
    public synchronized Optional<Forecast> forecast(CatalogStream stream, String series) {
        return last(stream, series, Topic.FORECASTS, 1, Forecast.class).stream().findFirst();
    }

    /** Those of the newest forecast. */
    public List<Answer> answers(CatalogStream stream, String series) {
        return answers(stream, series, Instant.EPOCH);
    }

    /** None if they were written before the given time, since the questions may have been others then. */
    public synchronized List<Answer> answers(CatalogStream stream, String series, Instant since) {
        List<Answer> last = records(
                        stream,
                        series,
                        Topic.ANSWERS,
                        stream.definition().questions().size())
                .filter(record -> record.timestamp() >= since.toEpochMilli())
                .flatMap(record -> published.read(record.value(), Answer.class).stream())
                .toList();
        return last.stream()
                .filter(answer ->
                        answer.getTime().equals(last.get(last.size() - 1).getTime()))
                .toList();
    }

    /** The last few that fired or cleared, oldest first. */
    public synchronized List<Alert> alerts(CatalogStream stream, String series) {
        return last(stream, series, Topic.ALERTS, ALERTS, Alert.class);
    }

    /** Empty until the series has a frame. */
    public synchronized Optional<SeriesExtent> extent(CatalogStream stream, String series) {
        index();
        return Optional.ofNullable(extents.get(Changelogs.seriesKey(stream, series)));
    }

    /** The newest, oldest first, up to their {@linkplain RecentFrames#limit limit}. */
    public synchronized List<SeriesSnapshot.Seen> frames(CatalogStream stream, String series) {
        return extent(stream, series)
                .map(extent -> feed(stream, series, extent).frames(extent))
                .orElse(List.of());
    }

    /** Empty until the series has a frame. */
    public synchronized Optional<SeriesSnapshot> snapshot(CatalogStream stream, String series) {
        return extent(stream, series)
                .map(extent -> feed(stream, series, extent).snapshot(extent))
                .filter(snapshot -> !snapshot.frames().isEmpty());
    }

    /** Of all streams, newest first. */
    public synchronized List<Rejected> rejections() {
        return rejections.last();
    }

    /** Grows whenever there may be something new to show. */
    public synchronized long version() {
        return log
                .ends(Stream.of(Topic.SPECTRA, Topic.FORECASTS, Topic.MATCHES, Topic.REJECTED, Topic.CATALOG)
                        .flatMap(topic -> log.partitions(kafka.name(topic)).stream())
                        .toList())
                .values()
                .stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    private <R extends SpecificRecord> List<R> last(
            CatalogStream stream, String series, Topic topic, int count, Class<R> type) {
        return records(stream, series, topic, count)
                .flatMap(record -> published.read(record.value(), type).stream())
                .toList();
    }

    private Stream<ConsumerRecord<byte[], byte[]>> records(
            CatalogStream stream, String series, Topic topic, int count) {
        return extent(stream, series).filter(extent -> count > 0).stream()
                .flatMap(extent -> feed(stream, series, extent).last(topic, count, extent).stream());
    }

    private SeriesTail feed(CatalogStream stream, String series, SeriesExtent extent) {
        SeriesTail feed = feeds.computeIfAbsent(
                List.of(stream, series, extent.start()),
                key -> new SeriesTail(kafka, log, published, stream, series, extent.start()));
        if (feeds.size() > MOST_FEEDS) {
            feeds.remove(feeds.keySet().iterator().next());
        }
        return feed;
    }

    private void index() {
        log.follow(
                Store.SERIES.changelog(kafka),
                indexed,
                record -> extents.compute(
                        new String(record.key(), UTF_8),
                        (key, old) -> record.value() == null ? null : Changelogs.extent(record.value())));
    }
}
