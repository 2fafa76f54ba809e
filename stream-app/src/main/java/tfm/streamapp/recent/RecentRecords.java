package tfm.streamapp.recent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.avro.Rejection;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.PartitionReader;
import tfm.streamapp.serve.Changelogs;
import tfm.streamapp.serve.SeriesExtent;
import tfm.wire.output.Published;

/** The newest records of any series. One caller reads at a time, and what is kept for them is bounded. */
public final class RecentRecords {
    private static final int MOST_FEEDS = 6;
    private static final int REJECTIONS = 10;
    private static final int ALERTS = 100;

    /** An output is written within so long of its frame's entry in the store. */
    private static final Duration SLACK = Duration.ofMinutes(1);

    private final KafkaSettings kafka;
    private final TailReader log;
    private final Published published;

    /** By the key of each series in the store. */
    private final NavigableMap<String, SeriesExtent> extents = new TreeMap<>();

    private final Map<TopicPartition, Long> indexed = new HashMap<>();
    private final Map<TopicPartition, Rejections> rejections = new HashMap<>();

    /** The one that was used longest ago comes first. */
    private final Map<List<Object>, SeriesTail> feeds = new LinkedHashMap<>(MOST_FEEDS, 1, true);

    /** A rejection without its payload, and when it was written. */
    public record Rejected(
            Instant time, String topic, @Nullable String stream, String reason, String message) {}

    private record Rejections(long end, List<Rejected> last) {}

    public RecentRecords(KafkaSettings kafka) {
        this.kafka = kafka;
        published = new Published(kafka.openRegistry().orElse(null));
        log = new TailReader(new PartitionReader<>(
                kafka.consumer(PartitionReader.NO_WAIT, new ByteArrayDeserializer()), InstantSource.system()));
    }

    /** Ascending. */
    public synchronized List<String> series(CatalogStream stream) {
        index();
        String prefix = Changelogs.seriesKey(stream, "");
        return extents.subMap(prefix, prefix + Character.MAX_VALUE).keySet().stream()
                .map(key -> key.substring(prefix.length()))
                .toList();
    }

    /** Empty also if the series is of an earlier stream of this name. */
    public synchronized Optional<Forecast> forecast(CatalogStream stream, String series) {
        return last(stream, series, Topic.FORECASTS, 1, Forecast.class).stream().findFirst();
    }

    /** Those of the newest forecast. */
    public synchronized List<Answer> answers(CatalogStream stream, String series) {
        List<Answer> last = last(
                stream, series, Topic.ANSWERS, stream.definition().questions().size(), Answer.class);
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

    /** The newest, oldest first: up to 288, and fewer if they would have more than 500,000 values. */
    public synchronized List<SeriesSnapshot.Seen> frames(CatalogStream stream, String series) {
        return until(stream, series)
                .map(time -> feed(stream, series).frames(time))
                .orElse(List.of());
    }

    /** Empty until the series has a frame. */
    public synchronized Optional<SeriesSnapshot> snapshot(CatalogStream stream, String series) {
        return until(stream, series)
                .map(time -> feed(stream, series).snapshot(time))
                .filter(snapshot -> !snapshot.frames().isEmpty());
    }

    /** Of all streams, newest first. */
    public synchronized List<Rejected> rejections() {
        log.ends(log.partitions(kafka.name(Topic.REJECTED)))
                .forEach((partition, end) -> rejections.compute(
                        partition,
                        (key, known) -> known != null && known.end == end
                                ? known
                                : new Rejections(
                                        end,
                                        log.new Tail(partition, record -> true, REJECTIONS)
                                                .refreshed(Instant.MAX).stream()
                                                        .flatMap(record ->
                                                                published.read(record.value(), Rejection.class).stream()
                                                                        .map(one -> new Rejected(
                                                                                Instant.ofEpochMilli(
                                                                                        record.timestamp()),
                                                                                one.getTopic(),
                                                                                one.getStream(),
                                                                                one.getReason(),
                                                                                one.getMessage())))
                                                        .toList())));
        return rejections.values().stream()
                .flatMap(known -> known.last.stream())
                .sorted(Comparator.comparing(Rejected::time).reversed())
                .limit(REJECTIONS)
                .toList();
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

    /** A time after the series' last output. A search from there finds a silent series among busy ones. */
    private Optional<Instant> until(CatalogStream stream, String series) {
        return extent(stream, series).map(extent -> extent.touched().plus(SLACK));
    }

    private <R extends SpecificRecord> List<R> last(
            CatalogStream stream, String series, Topic topic, int count, Class<R> type) {
        return until(stream, series)
                .filter(time -> count > 0 && !log.partitions(kafka.name(topic)).isEmpty())
                .stream()
                .flatMap(time -> feed(stream, series).tail(topic, count).refreshed(time).stream())
                .flatMap(record -> published.read(record.value(), type).stream())
                .toList();
    }

    private SeriesTail feed(CatalogStream stream, String series) {
        SeriesTail feed = feeds.computeIfAbsent(
                List.of(stream, series), key -> new SeriesTail(kafka, log, published, stream, series));
        if (feeds.size() > MOST_FEEDS) {
            feeds.remove(feeds.keySet().iterator().next());
        }
        return feed;
    }

    private void index() {
        log.ends(log.partitions(Store.SERIES.changelog(kafka))).forEach((partition, end) -> {
            long from = indexed.getOrDefault(partition, 0L);
            indexed.put(
                    partition,
                    from >= end
                            ? from
                            : log.forward(
                                    partition,
                                    from,
                                    end,
                                    record -> extents.compute(
                                            new String(record.key(), UTF_8),
                                            (key, old) -> record.value() == null
                                                    ? null
                                                    : Changelogs.extent(record.value()))));
        });
    }
}
