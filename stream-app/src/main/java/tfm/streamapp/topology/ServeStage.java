package tfm.streamapp.topology;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import tfm.avro.Match;
import tfm.avro.Request;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.Topic;
import tfm.core.Hashes;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.wire.BadRecordException;
import tfm.wire.Floats;
import tfm.wire.SingleObject;

/** Hands each projected frame to the tasks of its stream. */
final class ServeStage extends Stage {
    private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(30);
    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(10);

    private final Directory directory;
    private final SeriesQuota quota;
    private final Tally late = new Tally("Late or repeated frames, which get no forecast");
    private final Tally early = new Tally("Frames that are only learned from, since no model serves yet");
    private HistoryStore store;
    private Forecasting forecasting;

    @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
    ServeStage(Directory directory, Outputs outputs, SeriesQuota quota) {
        super(outputs, Topic.SPECTRA);
        this.directory = directory;
        this.quota = quota;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        store = new HistoryStore(context);
        forecasting = new Forecasting(directory, store, quota, late);
        quota.join(store);
        context.schedule(SWEEP_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> store.sweep(directory::incarnations));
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
        try {
            directory.stream(spectrum.getStream())
                    .ifPresent(stream ->
                            stream.readings(spectrum).ifPresent(readings -> serve(stream, spectrum, readings)));
        } catch (BadRecordException e) {
            throw e.inStream(spectrum.getStream());
        }
    }

    private void serve(CatalogStream stream, Spectrum frame, float[] readings) {
        String key = stream.key(frame.getSeries());
        if (stream.definition().forecast() != null) {
            forecasting.observe(stream, frame, readings).ifPresent(forecast -> emit(Topic.FORECASTS, key, forecast));
        }
        if (frame.getBackfill()) {
            return;
        }
        StreamDefinition.Match match = stream.definition().match();
        if (match != null) {
            serving(stream, Task.MATCH, frame)
                    .ifPresent(model -> emit(Topic.MATCHES, key, match(stream, match.to(), model, frame, readings)));
        }
        StreamDefinition.Generate generate = stream.definition().generate();
        if (generate != null
                && generate.perFrame() > 0
                && serving(stream, Task.GENERATE, frame).isPresent()) {
            String id = frame.getSeries() + "@" + frame.getTime();
            emit(Topic.REQUESTS, key, new Request(stream.name(), id, generate.perFrame(), seed(frame, readings), null));
        }
    }

    private Optional<Model> serving(CatalogStream stream, Task task, Spectrum frame) {
        Optional<Model> model = directory.serving(stream, task);
        if (model.isEmpty()) {
            early.add(frame, "with no model to " + task.label());
        }
        return model;
    }

    private static Match match(CatalogStream stream, String target, Model model, Spectrum frame, float[] readings) {
        long seed = seed(frame, readings);
        float[] matched = model.transport(Task.MATCH).match(stream.definition(), seed, 0, new float[][] {readings})[0];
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

    /** Without a period many frames can share a time, so their values count too. */
    private static long seed(Spectrum frame, float[] readings) {
        return Hashes.seed(List.of(
                frame.getStream(), frame.getSeries(), frame.getTime().toEpochMilli(), Arrays.hashCode(readings)));
    }
}
