package tfm.cli.kafka;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.avro.Rejection;
import tfm.avro.Request;
import tfm.avro.Sample;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.cli.files.FrameWriter;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.wire.codec.Floats;
import tfm.wire.codec.Reason;
import tfm.wire.codec.SingleObject;
import tfm.wire.output.Published;

@Command(
        name = "sample",
        description = "Send a request for samples, and collect them.",
        footer = "  tfm sample demo --count 100 --seed 1 --out samples.npy")
public final class SampleCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(100);

    @Parameters(paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Option(names = "--count", required = true, paramLabel = "N", description = "How many frames.")
    private int count;

    @Option(names = "--seed", paramLabel = "S", description = "Default: the stream-app picks one.")
    private @Nullable Long seed;

    @Option(
            names = "--out",
            paramLabel = "F",
            description = "A .npy, .csv or .parquet file, a row for each frame. Default: CSV on standard output.")
    private @Nullable Path out;

    @Option(
            names = "--timeout",
            paramLabel = "DURATION",
            defaultValue = "1m",
            description = "Give up after so long without a sample. Default: 1m.")
    private Duration timeout;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    private final String id = UUID.randomUUID().toString();

    @Override
    public Integer call() throws IOException, InterruptedException, ExecutionException {
        if (count < 1) {
            throw new InputException("--count is " + count + ", but must be at least 1");
        }
        try (Connection connection = kafka.connect()) {
            CatalogStream stream = connection.catalog().require(name);
            stream.definition().require(Task.GENERATE);
            try (FrameWriter writer = new FrameWriter(out, stream.signalStream().layout(), List.of(count), terminal);
                    Consumer<String, byte[]> answers =
                            connection.cluster().reader(false, Topic.SAMPLES, Topic.REJECTED)) {
                try (KafkaProducer<String, byte[]> producer =
                        connection.settings().producer()) {
                    producer.send(new ProducerRecord<>(
                                    connection.settings().name(Topic.REQUESTS),
                                    stream.key(id),
                                    SingleObject.encode(new Request(name, id, count, seed, null, null, null))))
                            .get();
                }
                collect(stream, answers, writer, connection.outputs());
            }
        }
        return 0;
    }

    /** A request's samples share a key, so they come in order. */
    private void collect(CatalogStream stream, Consumer<String, byte[]> answers, FrameWriter writer, Published outputs)
            throws IOException {
        Set<String> models = new LinkedHashSet<>();
        long usedSeed = 0;
        Instant last = Instant.now();
        try (ProgressDisplay progress = terminal.progress("sample")) {
            for (int received = 0; received < count; ) {
                for (ConsumerRecord<String, byte[]> record : answers.poll(POLL)) {
                    Sample sample = own(stream, record, outputs).orElse(null);
                    if (sample != null) {
                        writer.write(Floats.array(sample.getValues()));
                        models.add(sample.getModel());
                        usedSeed = sample.getSeed();
                        last = Instant.now();
                        progress.report((double) ++received / count, received + " samples");
                    }
                }
                if (received < count && Instant.now().isAfter(last.plus(timeout))) {
                    throw new CommandFailure("timed out with " + received + " of " + count
                            + " samples; 'tfm status' shows whether a stream-app runs");
                }
            }
        }
        if (models.size() > 1) {
            terminal.note("a new model went into service while the samples were drawn");
        }
        writer.finish(String.join(",", models), usedSeed);
    }

    /** Empty for the records of others. Throws if the request was rejected. */
    private Optional<Sample> own(CatalogStream stream, ConsumerRecord<String, byte[]> record, Published outputs) {
        if (name.equals(record.key())) {
            outputs.read(record.value(), Rejection.class)
                    .filter(rejection -> id.equals(rejection.getRequest()))
                    .ifPresent(SampleCommand::rejected);
        }
        Optional<Sample> sample =
                stream.key(id).equals(record.key()) ? outputs.read(record.value(), Sample.class) : Optional.empty();
        if (sample.isPresent()
                && !sample.get()
                        .getLayout()
                        .equals(stream.signalStream().layout().id())) {
            throw new CommandFailure("the elements of " + name + " changed while the samples were drawn; ask again");
        }
        return sample;
    }

    private static void rejected(Rejection rejection) {
        String message = "the request was rejected as " + rejection.getReason() + ": " + rejection.getMessage();
        throw List.of(Reason.NO_MODEL.code(), Reason.INTERNAL_ERROR.code()).contains(rejection.getReason())
                ? new CommandFailure(message)
                : new InputException(message);
    }
}
