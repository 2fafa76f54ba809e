package tfm.cli.kafka;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitRequest;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.Cluster;
import tfm.catalog.Topic;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.Durations;
import tfm.wire.SingleObject;

@Command(
        name = "refit",
        description = "Have the trainer refit a stream now, on all that was sent before.",
        footer = "  tfm refit demo --wait --budget 1m")
public final class RefitCommand implements Callable<Integer> {
    private static final Duration LOOK = Duration.ofMillis(500);
    private static final Duration WITHOUT_TRAINER = Duration.ofMinutes(1);

    @Parameters(paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Option(names = "--wait", description = "Return with the verdict. Frames sent after that meet the new model.")
    private boolean waits;

    @Option(
            names = "--budget",
            paramLabel = "DURATION",
            description = "The most time to take. Default: the definition's refit.budget.")
    private @Nullable Duration budget;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    static ObjectNode describe(RefitOutcome outcome) {
        return Terminal.object()
                .put("verdict", outcome.getVerdict().name())
                .put("model", outcome.getModel())
                .put("frames", outcome.getFrames())
                .put(
                        "finishedAt",
                        outcome.getFinishedAt().truncatedTo(ChronoUnit.SECONDS).toString())
                .put("message", outcome.getMessage());
    }

    @Override
    public Integer call() throws InterruptedException, ExecutionException {
        try (Connection connection = kafka.connect()) {
            CatalogStream stream = connection.catalog().require(name);
            stream.definition().requireForecast();
            String id = request(connection, stream);
            if (!waits) {
                terminal.result(
                        Terminal.object().put("stream", name).put("request", id),
                        "Asked for a refit of " + name + ". 'tfm status' shows how it ends.");
                return 0;
            }
            RefitOutcome outcome = outcome(connection, stream, id);
            if (outcome.getVerdict() == RefitVerdict.failed) {
                throw new CommandFailure("the refit failed, and the serving model stays: " + outcome.getMessage());
            }
            String subject = outcome.getModel() == null ? "Refit" : "Model " + outcome.getModel();
            terminal.result(
                    describe(outcome).put("stream", name),
                    subject + " " + outcome.getVerdict() + ": " + outcome.getMessage());
        }
        return 0;
    }

    private String request(Connection connection, CatalogStream stream)
            throws InterruptedException, ExecutionException {
        Cluster cluster = connection.cluster();

        RefitRequest request = new RefitRequest(
                name,
                stream.incarnation(),
                UUID.randomUUID().toString(),
                budget == null ? null : budget.toMillis(),
                cluster.markFrames().getOffsets());
        int partition = Topic.partitionOf(name, cluster.partitions(Topic.REFITS).size());
        try (KafkaProducer<String, byte[]> producer = connection.settings().producer()) {
            producer.send(new ProducerRecord<>(
                            connection.settings().name(Topic.REFITS), partition, name, SingleObject.encode(request)))
                    .get();
        }
        return request.getId();
    }

    private RefitOutcome outcome(Connection connection, CatalogStream stream, String id) throws InterruptedException {
        Duration expected =
                Objects.requireNonNullElse(budget, stream.definition().refit().budget());
        Instant began = Instant.now();
        Instant trainerSeen = began;
        try (ProgressDisplay progress = terminal.progress("refit")) {
            while (true) {
                Catalog catalog = connection.catalog();
                catalog.catchUp();
                Optional<RefitOutcome> outcome = catalog.outcomes(stream).stream()
                        .filter(one -> one.getId().equals(id))
                        .findFirst();
                if (outcome.isPresent()) {
                    return outcome.get();
                }
                if (catalog.stream(name)
                        .filter(now -> now.incarnation().equals(stream.incarnation())
                                && now.definition().forecast() != null)
                        .isEmpty()) {
                    throw new CommandFailure(
                            "the forecast task of " + name + " was deleted or replaced during the refit");
                }
                boolean trainer =
                        connection.cluster().members(connection.settings().trainerGroup()) > 0;
                trainerSeen = trainer ? Instant.now() : trainerSeen;
                if (Instant.now().isAfter(trainerSeen.plus(WITHOUT_TRAINER))) {
                    throw new CommandFailure(
                            "no trainer is running; the request stays queued until 'tfm trainer' starts one");
                }
                double share = (double) Duration.between(began, Instant.now()).toMillis() / expected.toMillis();
                progress.report(
                        Math.min(0.99, share),
                        trainer ? "budget " + Durations.format(expected) : "waiting for a trainer");
                Thread.sleep(LOOK.toMillis());
            }
        }
    }
}
