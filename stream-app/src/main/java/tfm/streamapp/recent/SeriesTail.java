package tfm.streamapp.recent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Score;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.core.definition.ForecastSettings;
import tfm.streamapp.serve.Changelogs;
import tfm.streamapp.serve.SeriesExtent;
import tfm.wire.output.Published;

/** The tails of one series' topics. Each record is decoded once, however many viewers ask. */
final class SeriesTail {
    private static final int SCORES = 96;
    private static final int MATCHES = 8;
    private static final int EARLIER_FORECASTS = 4;

    /** An output is written within so long of its frame's entry in the store. */
    private static final Duration SLACK = Duration.ofMinutes(1);

    private final KafkaSettings kafka;
    private final TailReader log;
    private final Published published;
    private final CatalogStream stream;
    private final String series;
    private final Map<List<Object>, Tail> tails = new HashMap<>();
    private final RecentFrames frames;
    private final Map<ConsumerRecord<byte[], byte[]>, Optional<Forecast>> forecasts = new WeakHashMap<>();
    private final Map<ConsumerRecord<byte[], byte[]>, Optional<Score>> scores = new WeakHashMap<>();

    SeriesTail(
            KafkaSettings kafka,
            TailReader log,
            Published published,
            CatalogStream stream,
            String series,
            Instant start) {
        this.published = published;
        this.kafka = kafka;
        this.log = log;
        this.stream = stream;
        this.series = series;
        frames = new RecentFrames(
                log,
                new TopicPartition(kafka.name(Topic.SPECTRA), partition(Topic.SPECTRA)),
                published,
                stream,
                series,
                start);
    }

    /** No output names its incarnation, so those of an earlier stream of this name are told by their age. */
    List<ConsumerRecord<byte[], byte[]>> last(Topic topic, int count, SeriesExtent extent) {
        byte[] key = stream.key(series).getBytes(UTF_8);
        Instant since = stream.since().getTime();
        return tails.computeIfAbsent(
                        List.of(topic, count),
                        absent -> Tail.byOffset(
                                log,
                                new TopicPartition(kafka.name(topic), partition(topic)),
                                count,
                                since,
                                record ->
                                        Arrays.equals(key, record.key()) && record.timestamp() >= since.toEpochMilli()))
                .last(until(extent));
    }

    List<SeriesSnapshot.Seen> frames(SeriesExtent extent) {
        return frames.frames(extent, until(extent));
    }

    SeriesSnapshot snapshot(SeriesExtent extent) {
        // First, or a frame that comes meanwhile would make the forecast look late.
        List<SeriesSnapshot.Seen> seen = frames(extent);
        ForecastSettings settings = stream.definition().forecast();
        String layout = stream.signalStream().layout().id();
        List<Forecast> made = settings == null
                ? List.of()
                : forecasts(settings.horizon(), extent).stream()
                        .filter(one -> one.getLayout().equals(layout))
                        .toList();
        // Late frames are matched too.
        Optional<Match> match = stream.target().stream()
                .flatMap(target -> last(Topic.MATCHES, MATCHES, extent).stream())
                .flatMap(record -> published.read(record.value(), Match.class).stream())
                .filter(one -> one.getLayout().equals(layout))
                .reduce((earlier, later) -> later.getTime().isBefore(earlier.getTime()) ? earlier : later);
        List<Score> scored = settings == null
                ? List.of()
                : last(Topic.SCORES, SCORES, extent).stream()
                        .flatMap(record ->
                                scores
                                        .computeIfAbsent(record, key -> published.read(key.value(), Score.class))
                                        .stream())
                        .toList();
        return new SeriesSnapshot(seen, made, scored, match);
    }

    /** A time after the series' last output. A search from there finds a silent series among busy ones. */
    private static Instant until(SeriesExtent extent) {
        return extent.touched().plus(SLACK);
    }

    /** The newest, and before it one for each horizon. Those that were chosen stay, so that the picture stands still. */
    private List<Forecast> forecasts(int horizon, SeriesExtent extent) {
        List<ConsumerRecord<byte[], byte[]>> records = last(Topic.FORECASTS, EARLIER_FORECASTS * horizon + 1, extent);
        int first = IntStream.range(0, records.size())
                        .filter(i -> forecasts.containsKey(records.get(i)))
                        .findFirst()
                        .orElse(records.size() - 1)
                % horizon;
        return IntStream.range(0, records.size())
                .mapToObj(i -> {
                    Function<ConsumerRecord<byte[], byte[]>, Optional<Forecast>> decode =
                            record -> published.read(record.value(), Forecast.class);
                    return i % horizon == first
                            ? forecasts.computeIfAbsent(records.get(i), decode)
                            : i == records.size() - 1 ? decode.apply(records.get(i)) : Optional.<Forecast>empty();
                })
                .flatMap(Optional::stream)
                .toList();
    }

    private int partition(Topic topic) {
        return Changelogs.partition(
                stream, series, log.partitions(kafka.name(topic)).size());
    }
}
