package tfm.streamapp.serve;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import tfm.avro.AlertLog;
import tfm.avro.QueuedRecord;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.report.Tallied;
import tfm.core.definition.Task;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.FairQueue;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Queues;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.stage.Stage;
import tfm.streamapp.stage.StoredWork;
import tfm.streamapp.stage.Tallies;
import tfm.streamapp.store.Migration;
import tfm.streamapp.store.TypedStore;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.SingleObject;

/**
 * Stores each projected frame in its series' history, and hands a live one to each task of its stream. Frames of a stream whose tasks
 * are slow wait in a {@link FairQueue}, or they would hold up the others and time the transaction out.
 */
public final class ServeStage extends Stage {

    /** Of a stream. Past this, its partition is read only as fast as its frames are served. */
    private static final int MOST_QUEUED = 10_000;

    private final CatalogView catalogView;
    private final SeriesQuota quota;
    private final Outputs outputs;
    private final Queues queues;
    private final TrialMemos memos;
    private final String topic;

    private final MissingModels missing = new MissingModels();
    private HistoryStore store;
    private Alerts alerts;
    private Migration migration;
    private FairQueue queue;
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
        this.outputs = outputs;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        Tallies tallies = new Tallies(this, context.taskId().partition());
        store = new HistoryStore(context, outputs, memos, tallies);
        alerts = new Alerts(
                TypedStore.of(context, Store.ALERTS, AlertLog.class), (key, alert) -> emit(Topic.ALERTS, key, alert));
        migration = new Migration(context, catalogView::nameOf);
        queue = new FairQueue(TypedStore.of(context, Store.QUEUED, QueuedRecord.class), tallies, Tallied.QUEUED_FRAMES);
        queues.counted(Tallied.QUEUED_FRAMES).add(queue);
        work = new StoredWork(context, queues.turns(), this::serveNext);
        quota.join(store);
        sweepRegularly(catalogView, store::isEmpty, expiry -> {
            store.sweep(expiry);
            alerts.sweep(catalogView, key -> store.state(key).isPresent());
        });
    }

    @Override
    public void close() {
        quota.leave(store);
        memos.drop(store);
        queues.counted(Tallied.QUEUED_FRAMES).remove(queue);
        work.close();
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        Spectrum spectrum = SingleObject.decode(record.value(), Spectrum.class);
        String stream = spectrum.getStream();
        FairQueue.Waiting frame = new FairQueue.Waiting(
                source(record).offset(),
                new QueuedRecord(stream, record.timestamp(), ByteBuffer.wrap(record.value()), 1, ""));
        boolean fits = record.value().length <= outputs.limits().storeBytes();
        migration.ofQueue(queue::add);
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
            queue.add(frame.offset(), frame.record());
            work.wake();
        } else {
            serve(frame, spectrum);
        }
        work.busy();
    }

    private boolean isSlow(String stream) {
        return queues.slowStreams().contains(stream);
    }

    private boolean serveNext() {
        migration.ofQueue(queue::add);
        boolean moved = migration.ofNextSeries();
        Optional<String> next = queue.nextStream();
        next.ifPresent(this::serveOldest);
        return moved || next.isPresent();
    }

    private void serveOldest(String stream) {
        FairQueue.Waiting frame = queue.remove(stream);
        serve(frame, SingleObject.decode(frame.record().getValue().array(), Spectrum.class));
    }

    private void serve(FairQueue.Waiting frame, Spectrum spectrum) {
        Source source = new Source(
                topic,
                context().taskId().partition(),
                frame.offset(),
                frame.record().getValue().array());
        long written = frame.record().getTimestamp();
        long start = System.nanoTime();
        resume(source, written, () -> admit(source, spectrum, Instant.ofEpochMilli(written)));
        if (spectrum.getBackfill()) {
            return;
        }
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        if (took.compareTo(outputs.limits().slowFrame()) < 0) {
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
        migration.ofSeries(stream.seriesKey(spectrum.getSeries()));
        PlacedFrame frame = store.put(stream, spectrum, sent, quota, now());
        if (!spectrum.getBackfill()) {
            stream.definition().tasks().forEach(task -> attempt(source, () -> run(task, frame)));
        }
        store.close(frame, now());
    }

    /** One task's failure is a rejection of its own, and the other tasks still get the frame. */
    private void run(Task task, PlacedFrame frame) {
        try {
            handler(task).handle(frame, (topic, value) -> emit(topic, frame.key(), value));
        } catch (BadRecordException e) {
            throw e.inStream(frame.stream().name());
        }
    }

    private TaskHandler handler(Task task) {
        return switch (task) {
            case FORECAST -> new ForecastHandler(catalogView, store, alerts, now());
            case GENERATE -> new GenerateHandler(catalogView, missing);
            case MATCH -> new MatchHandler(catalogView, missing, now());
        };
    }
}
