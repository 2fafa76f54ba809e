package tfm.streamapp.recent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Score;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.core.definition.ForecastSettings;
import tfm.core.forecast.StepForecast;
import tfm.core.spectrum.Basis;
import tfm.streamapp.serve.Changelogs;
import tfm.wire.codec.Floats;
import tfm.wire.output.Published;

/** The tails of one series' topics. Each record is decoded once, however many viewers ask. */
final class SeriesTail {
    private static final int MOST_FRAMES = 288;
    private static final int MOST_VALUES = 500_000;
    private static final int SCORES = 96;
    private static final int EARLIER_FORECASTS = 4;

    private final KafkaSettings kafka;
    private final TailReader log;
    private final Published published;
    private final CatalogStream stream;
    private final String series;
    private final Map<List<Object>, TailReader.Tail> tails = new HashMap<>();
    private final Map<ConsumerRecord<byte[], byte[]>, Optional<SeriesSnapshot.Seen>> frames = new WeakHashMap<>();
    private final Map<ConsumerRecord<byte[], byte[]>, Optional<Forecast>> forecasts = new WeakHashMap<>();
    private final Map<ConsumerRecord<byte[], byte[]>, Optional<Score>> scores = new WeakHashMap<>();

    SeriesTail(KafkaSettings kafka, TailReader log, Published published, CatalogStream stream, String series) {
        this.published = published;
        this.kafka = kafka;
        this.log = log;
        this.stream = stream;
        this.series = series;
    }

    /** Only a spectrum names its incarnation, so the other outputs of an earlier stream of this name are told by their age. */
    TailReader.Tail tail(Topic topic, int count) {
        byte[] key = stream.key(series).getBytes(UTF_8);
        return tails.computeIfAbsent(
                List.of(topic, count),
                absent -> log
                .new Tail(
                        new TopicPartition(kafka.name(topic), partition(topic)),
                        record -> Arrays.equals(key, record.key())
                                && (topic == Topic.SPECTRA
                                        || record.timestamp()
                                                >= stream.since().getTime().toEpochMilli()),
                        count));
    }

    SeriesSnapshot snapshot(Instant until) {
        ForecastSettings settings = stream.definition().forecast();
        String layout = stream.signalStream().layout().id();
        List<Forecast> made = settings == null
                ? List.of()
                : forecasts(settings.horizon(), until).stream()
                        .filter(one -> one.getLayout().equals(layout))
                        .toList();
        Optional<Match> match = stream.target()
                .flatMap(target ->
                        tail(Topic.MATCHES, 1).refreshed(until).stream().findFirst())
                .flatMap(record -> published.read(record.value(), Match.class))
                .filter(one -> one.getLayout().equals(layout));
        List<StepForecast> members = made.isEmpty() ? List.of() : members(made.get(made.size() - 1), until);
        List<Score> scored = settings == null
                ? List.of()
                : tail(Topic.SCORES, SCORES).refreshed(until).stream()
                        .flatMap(record ->
                                scores
                                        .computeIfAbsent(record, key -> published.read(key.value(), Score.class))
                                        .stream())
                        .toList();
        List<SeriesSnapshot.Seen> seen = frames(until);
        boolean current =
                !made.isEmpty() && !seen.isEmpty() && !isOutrun(made.get(made.size() - 1), seen.get(seen.size() - 1));
        return new SeriesSnapshot(seen, current ? made : List.of(), members, scored, match);
    }

    /** A backfill has gone far past it. A live frame may be a little ahead of its forecast. */
    private boolean isOutrun(Forecast forecast, SeriesSnapshot.Seen newest) {
        return newest.time()
                .isAfter(forecast.getTime()
                        .plus(stream.definition()
                                .requirePeriod()
                                .multipliedBy(forecast.getTimes().size() + 2L)));
    }

    /** With a period they are in the order of time, and a later one of a time replaces the earlier. */
    List<SeriesSnapshot.Seen> frames(Instant until) {
        int count = Math.max(
                2, Math.min(MOST_FRAMES, MOST_VALUES / stream.signalStream().values()));
        List<SeriesSnapshot.Seen> seen = tail(Topic.SPECTRA, count).refreshed(until).stream()
                .flatMap(record -> frames
                        .computeIfAbsent(
                                record,
                                key -> published
                                        .read(key.value(), Spectrum.class)
                                        .flatMap(spectrum -> seen(spectrum, key)))
                        .stream())
                .toList();
        return stream.definition().period() == null
                ? seen
                : List.copyOf(seen.stream()
                        .collect(Collectors.toMap(
                                SeriesSnapshot.Seen::time, frame -> frame, (earlier, later) -> later, TreeMap::new))
                        .values());
    }

    /** A spectrum in an earlier basis is projected anew. */
    private Optional<SeriesSnapshot.Seen> seen(Spectrum spectrum, ConsumerRecord<?, ?> record) {
        Basis basis = stream.signalStream().basis();
        int generation =
                stream.generationAt(record.partition(), record.offset(), Instant.ofEpochMilli(record.timestamp()));
        return stream.readings(spectrum)
                .map(readings -> stream.blankForgotten(readings, generation))
                .map(readings -> new SeriesSnapshot.Seen(
                        spectrum.getTime(),
                        readings,
                        spectrum.getBasis().equals(basis.id())
                                ? Floats.array(spectrum.getCoefficients())
                                : basis.project(stream.signalStream().domain().filled(readings))));
    }

    /** The newest, and before it one for each horizon. Those that were chosen stay, so that the picture stands still. */
    private List<Forecast> forecasts(int horizon, Instant until) {
        List<ConsumerRecord<byte[], byte[]>> records =
                tail(Topic.FORECASTS, EARLIER_FORECASTS * horizon + 1).refreshed(until);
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

    /** The store of open forecasts has the members that the record leaves out. A newer forecast may already have come there. */
    private List<StepForecast> members(Forecast newest, Instant until) {
        int steps = newest.getPoint().size();
        Predicate<byte[]> own = Changelogs.outlooksOf(stream, series);
        List<StepForecast> stepForecasts = tails
                .computeIfAbsent(
                        List.of(Store.OUTLOOKS),
                        absent -> log
                        .new Tail(
                                new TopicPartition(Store.OUTLOOKS.changelog(kafka), partition(Topic.SPECTRA)),
                                record -> own.test(record.key()),
                                2 * steps))
                .refreshed(until)
                .stream()
                .map(record -> Changelogs.stepForecast(record.value()))
                .toList();
        List<List<Float>> points = stepForecasts.stream()
                .map(stepForecast -> Floats.list(stepForecast.point()))
                .toList();
        int start = Collections.lastIndexOfSubList(points, newest.getPoint());
        return start < 0 ? List.of() : stepForecasts.subList(start, start + steps);
    }

    private int partition(Topic topic) {
        return Changelogs.partition(
                stream, series, log.partitions(kafka.name(topic)).size());
    }
}
