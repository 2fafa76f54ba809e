package tfm.streamapp.generate;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import tfm.avro.QueuedRecord;
import tfm.avro.Request;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.report.Tallied;
import tfm.core.Hashes;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.transport.Generator;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.FairQueue;
import tfm.streamapp.stage.Limits;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Queues;
import tfm.streamapp.stage.Stage;
import tfm.streamapp.stage.StoredWork;
import tfm.streamapp.stage.Tallies;
import tfm.streamapp.store.Migration;
import tfm.streamapp.store.TypedStore;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;
import tfm.wire.codec.SingleObject;
import tfm.wire.input.IncomingRequest;
import tfm.wire.input.Inputs;

/**
 * Answers requests for samples. A large one would outlast a transaction, so a request is only checked and stored when it
 * comes. Its samples are then drawn as {@link StoredWork}.
 */
public final class GenerateStage extends Stage {

    /** A stream may have as many samples waiting in a partition as so many of the largest requests. */
    private static final int QUEUED_REQUESTS = 100;

    private final CatalogView catalogView;
    private final Inputs inputs;
    private final Limits limits;
    private final String topic;
    private final Queues queues;
    private FairQueue queue;

    private StoredWork work;

    @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
    public GenerateStage(CatalogView catalogView, Inputs inputs, Outputs outputs, Queues queues, String topic) {
        super(outputs);
        this.queues = queues;
        this.inputs = inputs;
        this.catalogView = catalogView;
        this.topic = topic;
        limits = outputs.limits();
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        queue = new FairQueue(
                TypedStore.of(context, Store.REQUESTS, QueuedRecord.class),
                new Tallies(this, context.taskId().partition()),
                Tallied.QUEUED_SAMPLES);
        queues.counted(Tallied.QUEUED_SAMPLES).add(queue);
        work = new StoredWork(context, queues.turns(), this::serveNext);
    }

    @Override
    public void close() {
        queues.counted(Tallied.QUEUED_SAMPLES).remove(queue);
        work.close();
    }

    @Override
    public void handle(Record<String, byte[]> record) {
        IncomingRequest request = inputs.in(envelope(record)).request(record.value(), limits.samples());
        RecordMetadata source = context().recordMetadata().orElseThrow();
        long seed = Objects.requireNonNullElse(
                request.seed(),
                Hashes.seed(List.of(request.stream(), request.id(), source.partition(), source.offset())));
        naming(request.stream(), request.id(), () -> {
            CatalogStream stream = catalogView.require(request.stream());
            Request settled = SampleConditions.settled(request, stream, seed);
            generator(catalogView, stream);
            QueuedRecord queued = new QueuedRecord(
                    stream.name(),
                    record.timestamp(),
                    ByteBuffer.wrap(SingleObject.encode(settled)),
                    settled.getCount(),
                    stream.signalStream().layout().id());
            checkRoom(queued);
            queue.add(source.offset(), queued);
        });
        work.busy();
        work.wake();
    }

    private void checkRoom(QueuedRecord request) {
        long waiting = queue.size(request.getStream());
        long most = (long) QUEUED_REQUESTS * limits.samples();
        if (waiting + request.getRemaining() > most) {
            throw new BadRecordException(
                    Reason.QUEUE_FULL,
                    "%d samples of %s wait in this partition, and the limit is %d; send the request again later"
                            .formatted(waiting, request.getStream(), most));
        }
        int bytes = SingleObject.encode(request).length;
        if (bytes > limits.storeBytes()) {
            throw new BadRecordException(
                    Reason.TOO_LARGE,
                    "the request takes %d bytes, but the changelogs take at most %d"
                            .formatted(bytes, limits.storeBytes()));
        }
    }

    private boolean serveNext() {
        Migration.ofRequests(context());
        Optional<FairQueue.Waiting> next = queue.nextStream().map(queue::remove);
        next.ifPresent(waiting -> {
            byte[] value = waiting.record().getValue().array();
            Request request = SingleObject.decode(value, Request.class);
            attempt(
                    new Source(topic, context().taskId().partition(), waiting.offset(), value),
                    () -> naming(request.getStream(), request.getId(), () -> serveBatch(waiting, request)));
        });
        return next.isPresent();
    }

    /** Puts the request back if samples remain. */
    private void serveBatch(FairQueue.Waiting waiting, Request request) {
        CatalogStream stream = catalogView.require(request.getStream());
        Model model = generator(catalogView, stream);
        if (SampleConditions.hasArrays(request)
                && !waiting.record()
                        .getLayout()
                        .equals(stream.signalStream().layout().id())) {
            throw new BadRecordException(
                    Reason.UNKNOWN_ELEMENTS,
                    "the elements of " + stream.name() + " changed while the request waited; send it again");
        }
        Generator generator = model.generator();
        int next = request.getCount() - waiting.record().getRemaining();
        int index = Math.min(request.getCount(), next + generator.flow().batch());
        SampleConditions.samples(request, stream, model, generator.units().usual(), next, index)
                .forEach(sample -> emit(Topic.SAMPLES, stream.key(request.getId()), sample));
        if (index < request.getCount()) {
            queue.putBack(
                    waiting.offset(),
                    QueuedRecord.newBuilder(waiting.record())
                            .setRemaining(request.getCount() - index)
                            .build());
        }
    }

    public static Model generator(CatalogView catalogView, CatalogStream stream) {
        if (stream.definition().generate() == null) {
            throw new BadRecordException(
                    Reason.NO_TASK, stream.name() + " has no generate task; add 'generate: {}' to its definition");
        }
        return catalogView
                .serving(stream, Task.GENERATE)
                .orElseThrow(() -> new BadRecordException(
                        Reason.NO_MODEL,
                        "%s has no model to generate with yet; the trainer fits one from %d frames on, or at 'tfm refit %1$s --wait'"
                                .formatted(
                                        stream.name(),
                                        stream.definition().refit().minFrames())));
    }

    private static void naming(String stream, String request, Runnable work) {
        try {
            work.run();
        } catch (BadRecordException e) {
            throw e.inStream(stream).inRequest(request);
        }
    }
}
