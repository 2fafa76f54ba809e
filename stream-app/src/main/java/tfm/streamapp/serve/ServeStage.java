package tfm.streamapp.serve;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.definition.Task;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.stage.SkipCounter;
import tfm.streamapp.stage.Stage;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.SingleObject;

/** Stores each projected frame in its series' history, and hands a live one to each task of its stream. */
public final class ServeStage extends Stage {

    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(10);

    private final CatalogView catalogView;
    private final SeriesQuota quota;
    private final int storeBytes;

    private final SkipCounter late = new SkipCounter("Late or repeated frames, which get no forecast");
    private final SkipCounter early = new SkipCounter("Frames that are only learned from, since no model serves yet");
    private HistoryStore store;

    @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
    public ServeStage(CatalogView catalogView, Outputs outputs, SeriesQuota quota) {
        super(outputs);
        this.catalogView = catalogView;
        this.quota = quota;
        storeBytes = outputs.limits().storeBytes();
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        store = new HistoryStore(context, storeBytes);

        quota.join(store);
        sweepRegularly(catalogView, store::isEmpty, store::sweep);
        context.schedule(
                REPORT_INTERVAL,
                PunctuationType.WALL_CLOCK_TIME,
                now -> List.of(late, early).forEach(SkipCounter::report));
    }

    @Override
    public void close() {
        quota.leave(store);
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        Spectrum spectrum = SingleObject.decode(record.value(), Spectrum.class);
        Source source = source(record);
        Instant written = Instant.ofEpochMilli(record.timestamp());
        try {
            catalogView
                    .defined(spectrum.getStream())
                    .ifPresent(stream -> stream.readings(spectrum)
                            .map(readings -> stream.blankForgotten(
                                    readings, stream.generationAt(source.partition(), source.offset(), written)))
                            .ifPresent(readings -> serve(source, stream, spectrum, readings)));
        } catch (BadRecordException e) {
            throw e.inStream(spectrum.getStream());
        }
    }

    private void serve(Source source, CatalogStream stream, Spectrum spectrum, float[] sent) {
        StoredSeries series = store.find(stream, spectrum.getSeries()).orElseGet(() -> {
            quota.checkRoomIn(stream);
            return store.create(stream, spectrum.getSeries(), spectrum.getTime());
        });
        long slot = series.slotOf(spectrum.getTime());
        boolean newest = series.put(slot, stream.merged(spectrum, sent, () -> series.frame(slot)), now());
        if (!spectrum.getBackfill()) {
            LiveFrame frame = new LiveFrame(stream, spectrum, sent, series, slot, newest);
            stream.definition().tasks().forEach(task -> attempt(source, () -> run(task, frame)));
        }
    }

    /** One task's failure is a rejection of its own, and the other tasks still get the frame. */
    private void run(Task task, LiveFrame frame) {
        try {
            handler(task).handle(frame, (topic, value) -> emit(topic, frame.key(), value));
        } catch (BadRecordException e) {
            throw e.inStream(frame.stream().name());
        }
    }

    private TaskHandler handler(Task task) {
        return switch (task) {
            case FORECAST -> new ForecastHandler(catalogView, store, late);
            case GENERATE -> new GenerateHandler(catalogView, early);
            case MATCH -> new MatchHandler(catalogView, early);
        };
    }
}
