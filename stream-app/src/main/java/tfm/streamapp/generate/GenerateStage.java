package tfm.streamapp.generate;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import tfm.avro.Request;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.QueueLength;
import tfm.core.Hashes;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.transport.Generator;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Limits;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Queues;
import tfm.streamapp.stage.Stage;
import tfm.streamapp.stage.StoredWork;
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
    private RequestQueue queue;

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
        queue = new RequestQueue(context);
        queues.counted(QueueLength.SAMPLES).add(queue);
        work = new StoredWork(context, queues.turns(), this::serveNext);
    }

    @Override
    public void close() {
        queues.counted(QueueLength.SAMPLES).remove(queue);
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
            checkRoom(settled);
            queue.add(new RequestQueue.Pending(
                    source.offset(), settled, stream.signalStream().layout().id(), 0));
        });
        work.busy();
        work.wake();
    }

    private void checkRoom(Request request) {
        long waiting = queue.samples(request.getStream());
        long most = (long) QUEUED_REQUESTS * limits.samples();
        if (waiting + request.getCount() > most) {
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
        Optional<RequestQueue.Pending> next = queue.poll();
        next.ifPresent(pending -> {
            Request request = pending.request();
            attempt(
                    new Source(topic, context().taskId().partition(), pending.offset(), SingleObject.encode(request)),
                    () -> naming(request.getStream(), request.getId(), () -> serveBatch(pending)));
        });
        return next.isPresent();
    }

    /** Puts the request back if samples remain. */
    private void serveBatch(RequestQueue.Pending pending) {
        Request request = pending.request();
        CatalogStream stream = catalogView.require(request.getStream());
        Model model = generator(catalogView, stream);
        if (SampleConditions.hasArrays(request)
                && !pending.layout().equals(stream.signalStream().layout().id())) {
            throw new BadRecordException(
                    Reason.UNKNOWN_ELEMENTS,
                    "the elements of " + stream.name() + " changed while the request waited; send it again");
        }
        Generator generator = model.generator();
        int index =
                Math.min(request.getCount(), pending.next() + generator.flow().batch());
        SampleConditions.samples(request, stream, model, generator.units().usual(), pending.next(), index)
                .forEach(sample -> emit(Topic.SAMPLES, stream.key(request.getId()), sample));
        if (index < request.getCount()) {
            queue.add(new RequestQueue.Pending(pending.offset(), request, pending.layout(), index));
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
