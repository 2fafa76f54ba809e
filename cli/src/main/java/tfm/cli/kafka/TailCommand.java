package tfm.cli.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.cli.terminal.CommandFailure;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.wire.codec.Confluent;
import tfm.wire.output.Published;

@Command(
        name = "tail",
        description = "Print a topic's committed records as JSON lines.",
        footer = "  tfm tail forecasts --stream demo --count 1 --timeout 30s")
public final class TailCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(200);

    @Parameters(
            paramLabel = "TOPIC",
            description =
                    "forecasts, forecast-rows, answers, alerts, scores, samples, matches, spectra, rejected, layouts, frames, readings, covariates or requests.")
    private String topic;

    @Option(names = "--stream", paramLabel = "S", description = "Only this stream's records.")
    private @Nullable String stream;

    @Option(names = "--from-beginning", description = "Start at the oldest record, not at the next new one.")
    private boolean fromBeginning;

    @Option(
            names = "--count",
            paramLabel = "N",
            description = "Stop after N records. Exit with 1 if the time runs out first.")
    private @Nullable Long count;

    @Option(names = "--timeout", paramLabel = "DURATION", description = "Stop after this long. Default: never.")
    private @Nullable Duration timeout;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws InterruptedException {
        if (count != null && count < 1) {
            throw new InputException("--count is " + count + ", but must be at least 1");
        }
        KafkaSettings settings = kafka.settings();
        Topic chosen = topic(settings);
        long printed = 0;
        try (Cluster cluster = Cluster.connect(settings)) {
            long began = System.nanoTime();
            BooleanSupplier inTime = () -> timeout == null || System.nanoTime() - began < timeout.toNanos();
            String name = settings.name(chosen);
            boolean existed = cluster.has(name);
            if (existed || awaitTopic(cluster, name, inTime)) {
                try (Consumer<String, byte[]> consumer = cluster.reader(fromBeginning || !existed, chosen)) {
                    printed = print(
                            consumer,
                            new Published(settings.openRegistry().orElse(null)),
                            Objects.requireNonNullElse(count, Long.MAX_VALUE),
                            inTime);
                }
            }
        }
        if (terminal.json()) {
            terminal.out().println(printed == 0 ? "[]" : "]");
        }
        if (count != null && printed < count && !terminal.out().checkError()) {
            throw new CommandFailure("timed out with " + printed + " of " + count + " records");
        }
        return 0;
    }

    private boolean awaitTopic(Cluster cluster, String name, BooleanSupplier inTime) throws InterruptedException {
        terminal.note(cluster.settings() + " has no topic " + name + " yet; waiting for it");
        while (inTime.getAsBoolean() && !cluster.has(name)) {
            Thread.sleep(POLL.toMillis());
        }
        return cluster.has(name);
    }

    /** Also stops when nobody reads the output any more, as after {@code | head}. */
    private long print(Consumer<String, byte[]> consumer, Published reader, long most, BooleanSupplier inTime) {
        long printed = 0;
        while (printed < most && !terminal.out().checkError() && inTime.getAsBoolean()) {
            for (ConsumerRecord<String, byte[]> record : consumer.poll(POLL)) {
                Optional<JsonNode> json = printed < most ? wanted(record, reader) : Optional.empty();
                if (json.isPresent()) {
                    terminal.out().println((terminal.json() ? printed == 0 ? "[" : "," : "") + json.get());
                    printed++;
                }
            }
        }
        return printed;
    }

    private Optional<JsonNode> wanted(ConsumerRecord<String, byte[]> record, Published reader) {
        if (reader.registry() == null && Confluent.schemaId(record.value()).isPresent()) {
            throw new InputException("the records have Confluent framing; name their registry with --registry URL");
        }
        Optional<JsonNode> json = reader.json(record.value(), StreamDefinition.MAX_VALUES);
        if (json.isEmpty()) {
            terminal.note("skipped offset " + record.offset() + " of partition " + record.partition()
                    + ", which is neither JSON nor Avro of a known schema");
        }
        return json.filter(one -> stream == null || one.path("stream").asText().equals(stream));
    }

    private Topic topic(KafkaSettings settings) {
        return Arrays.stream(Topic.values())
                .filter(one -> one.suffix().equals(topic) || settings.name(one).equals(topic))
                .findFirst()
                .orElseThrow(() -> new InputException("there is no topic '" + topic + "'; the topics are "
                        + Arrays.stream(Topic.values()).map(Topic::suffix).collect(Collectors.joining(", "))));
    }
}
