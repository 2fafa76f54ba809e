package tfm.streamapp.topology;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import tfm.avro.Forecast;
import tfm.avro.Match;
import tfm.avro.Request;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.Topic;
import tfm.core.Hashes;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.transport.Units;
import tfm.wire.BadRecordException;
import tfm.wire.Floats;
import tfm.wire.SingleObject;

/** Hands each projected frame to the tasks of its stream. */
final class ServeStage extends Stage {

    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(10);

    private final Directory directory;
    private final SeriesQuota quota;
    private final Forecasting forecasting;
    private final Tally late = new Tally("Late or repeated frames, which get no forecast");
    private final Tally early = new Tally("Frames that are only learned from, since no model serves yet");
    private HistoryStore store;

    @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
    ServeStage(Directory directory, Outputs outputs, SeriesQuota quota) {
        super(outputs);
        this.directory = directory;
        this.quota = quota;
        forecasting = new Forecasting(directory);
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        store = new HistoryStore(context);

        quota.join(store);
        sweepRegularly(directory, store::isEmpty, store::sweep);
        context.schedule(
                REPORT_INTERVAL,
                PunctuationType.WALL_CLOCK_TIME,
                now -> List.of(late, early).forEach(Tally::report));
    }

    @Override
    public void close() {
        quota.leave(store);
    }

    @Override
    void handle(Record<String, byte[]> record) {
        Spectrum spectrum = SingleObject.decode(record.value(), Spectrum.class);
        RecordMetadata place = context().recordMetadata().orElseThrow();
        Instant written = Instant.ofEpochMilli(record.timestamp());
        try {
            directory.stream(spectrum.getStream())
                    .ifPresent(stream -> stream.readings(spectrum)
                            .map(readings -> stream.remembered(
                                    readings, stream.generationAt(place.partition(), place.offset(), written)))
                            .ifPresent(readings -> serve(stream, spectrum, readings)));
        } catch (BadRecordException e) {
            throw e.inStream(spectrum.getStream());
        }
    }

    private void serve(CatalogStream stream, Spectrum frame, float[] sent) {
        StreamDefinition definition = stream.definition();
        Origin before = keep(stream, frame, sent);
        if (!frame.getBackfill()) {
            List<float[]> recent =
                    new ArrayList<>(definition.scalesRecently() ? before.recent(Scaling.RECENT_FRAMES - 1) : List.of());
            recent.add(
                    frame.getUpdates() == null
                            ? sent
                            : Objects.requireNonNullElse(before.history().frame(before.slot()), sent));
            matchAndSample(stream, frame, recent);
        }
    }

    /** Stores the frame, and forecasts if it is live and the newest. Returns the origin at its slot. */
    private Origin keep(CatalogStream stream, Spectrum frame, float[] readings) {
        StoredSeries series = store.find(stream, frame.getSeries()).orElseGet(() -> {
            quota.checkRoomIn(stream);
            return store.create(stream, frame.getSeries(), frame.getTime());
        });
        long slot = series.slotOf(frame.getTime());
        boolean newest = series.put(slot, stream.merged(frame, readings, () -> series.frame(slot)), now());
        if (stream.definition().forecast() != null && !frame.getBackfill()) {
            if (newest) {
                scoreAndForecast(stream, frame, readings, new Origin(series, slot + 1));
            } else {
                late.add(frame, "when its newest slot was " + series.newest());
            }
        }
        return new Origin(series, slot);
    }

    private void scoreAndForecast(CatalogStream stream, Spectrum frame, float[] readings, Origin next) {
        String key = stream.key(frame.getSeries());
        Scoring scoring = store.scoring(stream, frame.getSeries());
        scoring.score(frame, next.slot() - 1, readings).ifPresent(score -> emit(Topic.SCORES, key, score));
        Forecast forecast = forecasting.forecast(stream, frame, next, scoring);
        emit(Topic.FORECASTS, key, forecast);
        if (stream.definition().requireForecast().rows()) {
            Forecasting.rows(forecast, stream.stream().layout(), row -> emit(Topic.FORECAST_ROWS, key, row));
        }
    }

    /** The frame is the last of the recent ones. */
    private void matchAndSample(CatalogStream stream, Spectrum frame, List<float[]> recent) {
        String key = stream.key(frame.getSeries());
        StreamDefinition.Match match = stream.definition().match();
        if (match != null) {
            serving(stream, Task.MATCH, frame)
                    .ifPresent(model -> emit(Topic.MATCHES, key, match(stream, match.to(), model, frame, recent)));
        }
        StreamDefinition.Generate generate = stream.definition().generate();
        if (generate != null && generate.perFrame() > 0) {
            serving(stream, Task.GENERATE, frame)
                    .ifPresent(model -> emit(
                            Topic.REQUESTS,
                            key,
                            request(generate.perFrame(), model.generator().units(), frame, recent)));
        }
    }

    private Optional<Model> serving(CatalogStream stream, Task task, Spectrum frame) {
        Optional<Model> model = directory.serving(stream, task);
        if (model.isEmpty()) {
            early.add(frame, "with no model to " + task.label());
        }
        return model;
    }

    private static Match match(CatalogStream stream, String target, Model model, Spectrum frame, List<float[]> recent) {
        long seed = seed(frame, recent);
        float[] matched = model.matcher().match(stream.definition(), seed, 0, recent, recent.size() - 1)[0];
        return new Match(
                stream.name(),
                frame.getSeries(),
                frame.getTime(),
                target,
                stream.stream().layout().id(),
                model.id(),
                seed,
                Floats.list(matched));
    }

    private static Request request(int count, Units units, Spectrum frame, List<float[]> recent) {
        Scaling own = units.after(recent);
        return new Request(
                frame.getStream(),
                frame.getSeries() + "@" + frame.getTime(),
                count,
                seed(frame, recent),
                null,
                units.recent() ? Floats.list(own.level()) : null,
                units.recent() ? Floats.list(own.unit()) : null);
    }

    /** Without a period many frames can share a time, so their values count too. */
    private static long seed(Spectrum frame, List<float[]> recent) {
        return Hashes.seed(List.of(
                frame.getStream(),
                frame.getSeries(),
                frame.getTime().toEpochMilli(),
                Arrays.hashCode(recent.get(recent.size() - 1))));
    }
}
