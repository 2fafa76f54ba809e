package tfm.streamapp.recent;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import tfm.avro.Alert;
import tfm.avro.AlertLog;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.OutputMark;
import tfm.avro.Score;
import tfm.avro.SeriesState;
import tfm.avro.StoredFrame;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;
import tfm.catalog.client.Topic;
import tfm.core.history.Course;
import tfm.streamapp.serve.StoredSeries;
import tfm.streamapp.store.StateFormat;

/** One series' newest frames and outputs, as of one state of it. */
public final class RecentSeries {
    private final Replica replica;
    private final OutputReader outputs;
    private final CatalogStream stream;
    private final String name;
    private final SeriesState state;
    private final Course course;

    RecentSeries(Replica replica, OutputReader outputs, CatalogStream stream, String name, SeriesState state) {
        this.replica = replica;
        this.outputs = outputs;
        this.stream = stream;
        this.name = name;
        this.state = state;
        course = StateFormat.course(state.getCourse());
    }

    public Optional<Forecast> forecast() {
        return newest().flatMap(this::forecast);
    }

    /** Those of the newest forecast. None if that was written before the given time, since the questions may have been others then. */
    public List<Answer> answers(Instant since) {
        List<Answer> last = new ArrayList<>();
        newest().filter(mark -> !mark.getWritten().isBefore(since)
                        && !stream.definition().questions().isEmpty())
                .ifPresent(mark -> outputs.at(Topic.ANSWERS, stream.key(name), mark, Answer.class)
                        .takeWhile(answer -> last.isEmpty()
                                || (answer.getTime().equals(last.get(0).getTime())
                                        && answer.getRevision() == last.get(0).getRevision()))
                        .forEachOrdered(last::add));
        Collections.reverse(last);
        return last;
    }

    /** The last that fired or cleared, oldest first, after any older ones that are still firing. */
    public List<Alert> alerts() {
        replica.catchUp(Store.ALERTS, stream.key(name));
        return replica
                .get(Store.ALERTS, StoreKeys.of(stream.key(name)), AlertLog.class)
                .filter(log -> log.getIncarnation().equals(stream.incarnation()))
                .stream()
                .flatMap(log -> Stream.concat(
                        log.getFiring().stream()
                                .filter(alert -> !log.getRecent().contains(alert)),
                        log.getRecent().stream()))
                .toList();
    }

    /** The one that its forecasts read. */
    public StoredSeries history() {
        replica.catchUp(Store.FRAMES, stream.key(name));
        return new StoredSeries(
                stream,
                course.start(),
                state.getOldest(),
                slot -> replica.get(Store.FRAMES, StoreKeys.of(stream.seriesKey(name), slot), StoredFrame.class));
    }

    /** The slot of its newest frame. */
    public long head() {
        return course.head();
    }

    /** The newest, oldest first, as many as are {@linkplain StoredSeries#shown shown}. */
    public List<SeriesSnapshot.Seen> frames() {
        replica.catchUp(Store.FRAMES, stream.key(name));
        String key = stream.seriesKey(name);
        return replica
                .last(
                        Store.FRAMES,
                        StoreKeys.of(key, state.getOldest()),
                        StoreKeys.of(key, course.head()),
                        StoredSeries.shown(stream.signalStream()),
                        StoredFrame.class)
                .entrySet()
                .stream()
                .flatMap(one -> StoredSeries.readings(stream, one.getValue()).stream()
                        .map(readings -> new SeriesSnapshot.Seen(
                                Objects.requireNonNullElseGet(
                                        one.getValue().getTime(),
                                        () -> stream.definition().period() == null
                                                ? state.getTouched()
                                                : stream.signalStream()
                                                        .grid(course.start())
                                                        .time(StoreKeys.number(one.getKey()))),
                                Objects.requireNonNullElse(one.getValue().getWritten(), state.getTouched()),
                                readings)))
                .toList();
    }

    /** Empty if none of its frames is in a layout that the stream still knows. */
    public Optional<SeriesSnapshot> snapshot() {
        replica.catchUp(Store.SCORES, stream.key(name));
        String layout = stream.signalStream().layout().id();
        String key = stream.seriesKey(name);
        boolean forecasts = stream.definition().forecast() != null;
        return Optional.of(frames())
                .filter(frames -> !frames.isEmpty())
                .map(frames -> new SeriesSnapshot(
                        frames,
                        state.getForecasts().stream()
                                .filter(mark -> forecasts)
                                .flatMap(mark -> forecast(mark).stream())
                                .filter(one -> one.getLayout().equals(layout))
                                .toList(),
                        replica
                                .last(
                                        Store.SCORES,
                                        StoreKeys.of(key, 0),
                                        StoreKeys.of(key, Long.MAX_VALUE),
                                        forecasts ? Integer.MAX_VALUE : 0,
                                        Score.class)
                                .values()
                                .stream()
                                .sorted(Comparator.comparing(Score::getTime))
                                .toList(),
                        stream.target()
                                .map(target -> state.getMatch())
                                .flatMap(mark -> at(Topic.MATCHES, mark, Match.class, Match::getTime))
                                .filter(one -> one.getLayout().equals(layout))));
    }

    private Optional<OutputMark> newest() {
        return state.getForecasts().stream().reduce((earlier, later) -> later);
    }

    private Optional<Forecast> forecast(OutputMark mark) {
        return at(Topic.FORECASTS, mark, Forecast.class, Forecast::getTime);
    }

    /** A burst of frames can have its outputs in one millisecond. */
    private <R extends SpecificRecord> Optional<R> at(
            Topic topic, OutputMark mark, Class<R> type, Function<R, Instant> time) {
        return outputs.at(topic, stream.key(name), mark, type)
                .filter(one -> mark.getTime() == null || time.apply(one).equals(mark.getTime()))
                .findFirst();
    }
}
