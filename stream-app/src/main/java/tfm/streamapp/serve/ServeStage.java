package tfm.streamapp.serve;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.offsets.QueueLength;
import tfm.core.definition.Task;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Limits;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Queues;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.stage.SkipCounter;
import tfm.streamapp.stage.Stage;
import tfm.streamapp.stage.StoredWork;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.SingleObject;

/**
 * Stores each projected frame in its series' history, and hands a live one to each task of its stream. Frames of a stream whose tasks
 * are slow wait in a {@link FrameQueue}, or they would hold up the others and time the transaction out.
 */
public final class ServeStage extends Stage {

    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(10);

    /** Of a stream. Past this, its partition is read only as fast as its frames are served. */
    private static final int MOST_QUEUED = 10_000;

    private final CatalogView catalogView;
    private final SeriesQuota quota;
    private final Limits limits;
    private final Queues queues;
    private final TrialMemos memos;
    private final String topic;

    private final SkipCounter late = new SkipCounter("Late or repeated frames, which get no forecast");
    private final MissingModels missing = new MissingModels();
    private HistoryStore store;
    private FrameQueue queue;
    private StoredWork work;

    /** When a full queue last gave way. The clock stands still for a run of records between two commits. */
    private Instant relieved = Instant.MIN;

    @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
    public ServeStage(
            CatalogView catalogView,
            Outputs outputs,
            SeriesQuota quota,
            Queues queues,
            TrialMemos memos,
            String topic) {
        super(outputs);
        this.catalogView = catalogView;
        this.quota = quota;
        this.queues = queues;
        this.memos = memos;
        this.topic = topic;
        limits = outputs.limits();
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        store = new HistoryStore(context, limits.storeBytes(), memos);
        queue = new FrameQueue(context);
        queues.counted(QueueLength.FRAMES).add(queue);
        work = new StoredWork(context, queues.turns(), this::serveNext);

        quota.join(store);
        sweepRegularly(catalogView, store::isEmpty, expiry -> {
            store.sweep(expiry);
            queue.storeLength();
        });
        context.schedule(REPORT_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> late.report());
    }

    @Override
    public void close() {
        quota.leave(store);
        memos.drop(store);
        queues.counted(QueueLength.FRAMES).remove(queue);
        work.close();
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        Spectrum spectrum = SingleObject.decode(record.value(), Spectrum.class);
        String stream = spectrum.getStream();
        FrameQueue.Waiting frame = new FrameQueue.Waiting(source(record).offset(), record.timestamp(), record.value());
        boolean fits = frame.storedBytes() <= limits.storeBytes();
        if (queue.size(stream) >= MOST_QUEUED && now().isAfter(relieved)) {
            relieved = now();
            serveOldest(stream);
        } else if (queue.size(stream) > 0 && !isSlow(stream)) {
            serveOldest(stream);
        }
        while (!fits && queue.size(stream) > 0) {
            serveOldest(stream);
        }
        if (fits && (queue.size(stream) > 0 || (isSlow(stream) && !spectrum.getBackfill()))) {
            queue.add(stream, frame);
            work.wake();
        } else {
            serve(frame, spectrum);
        }
        work.busy();
        queue.storeLength();
    }

    private boolean isSlow(String stream) {
        return queues.slowStreams().contains(stream);
    }

    private boolean serveNext() {
        Optional<String> next = queue.nextStream();
        next.ifPresent(this::serveOldest);
        queue.storeLength();
        return next.isPresent();
    }

    private void serveOldest(String stream) {
        FrameQueue.Waiting frame = queue.remove(stream);
        serve(frame, frame.spectrum());
    }

    private void serve(FrameQueue.Waiting frame, Spectrum spectrum) {
        Source source = new Source(topic, context().taskId().partition(), frame.offset(), frame.value());
        long start = System.nanoTime();
        resume(source, frame.timestamp(), () -> admit(source, spectrum, Instant.ofEpochMilli(frame.timestamp())));
        if (spectrum.getBackfill()) {
            return;
        }
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        if (took.compareTo(limits.slowFrame()) < 0) {
            queues.slowStreams().remove(spectrum.getStream());
        } else if (queues.slowStreams().add(spectrum.getStream())) {
            work.overran(took);
        }
    }

    private void admit(Source source, Spectrum spectrum, Instant written) {
        try {
            catalogView
                    .defined(spectrum.getStream())
                    .ifPresent(stream -> stream.readings(spectrum)
                            .map(readings -> stream.blankForgotten(
                                    readings, stream.generationAt(source.partition(), source.offset(), written)))
                            .ifPresent(readings -> put(source, stream, spectrum, readings)));
        } catch (BadRecordException e) {
            throw e.inStream(spectrum.getStream());
        }
    }

    private void put(Source source, CatalogStream stream, Spectrum spectrum, float[] sent) {
        StoredSeries series = store.find(stream, spectrum.getSeries()).orElseGet(() -> {
            quota.checkRoomIn(stream);
            return store.create(stream, spectrum.getSeries(), spectrum.getTime());
        });
        long slot = series.slotOf(spectrum.getTime());
        long previous = series.newestSlot();
        series.put(slot, stream.merged(spectrum, sent, () -> series.frame(slot)), now());
        if (slot <= previous) {
            store.rewritten(stream, spectrum.getSeries(), slot);
        }
        if (!spectrum.getBackfill()) {
            LiveFrame frame = new LiveFrame(stream, spectrum, sent, series, slot, previous);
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
            case GENERATE -> new GenerateHandler(catalogView, missing);
            case MATCH -> new MatchHandler(catalogView, missing);
        };
    }
}
