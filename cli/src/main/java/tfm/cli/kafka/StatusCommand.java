package tfm.cli.kafka;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tfm.avro.StreamEntry;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.report.RefitSummary;
import tfm.catalog.report.StreamStatus;
import tfm.catalog.report.Tallied;
import tfm.catalog.report.TallySheet;
import tfm.cli.terminal.Terminal;

@Command(
        name = "status",
        description = "Show the services, their lag, and the streams.",
        footer = "  tfm status --json")
public final class StatusCommand implements Runnable {
    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Status(
            String bootstrap,
            String prefix,
            List<Listed> streams,
            @Nullable Integer streamThreads,
            @Nullable Integer trainers,
            @Nullable Lag lag) {}

    /** The spectra include those that the stream-app has queued. */
    record Lag(long frames, long readings, long spectra, long samples) {}

    record Listed(
            @JsonUnwrapped StreamStatus status, @Nullable Source source, Readings readings) {}

    /** Of the series that the stream has now. */
    record Readings(long late, long replaced, long outOfBounds) {}

    /** The lag is null while the topic does not exist. */
    record Source(String topic, String group, @Nullable Long lag) {}

    @Override
    public void run() {
        // Describing a group takes a second try under its older protocol, after 100 ms by default.
        KafkaSettings settings = kafka.settings().withDefault(CommonClientConfigs.RETRY_BACKOFF_MS_CONFIG, "5");
        Optional<Connection> existing = Connection.existing(settings);
        if (existing.isEmpty()) {
            terminal.result(
                    new Status(settings.bootstrap(), settings.prefix(), List.of(), null, null, null),
                    settings + " has no topics yet. 'tfm define FILE' or a service creates them.");
            return;
        }
        try (Connection connection = existing.get()) {
            Cluster cluster = connection.cluster();
            int serving = cluster.members(settings.streamAppGroup());
            int training = cluster.members(settings.trainerGroup());
            TallySheet tallies = TallySheet.read(cluster);
            Lag lag = new Lag(
                    cluster.lag(settings.topicGroup(Topic.FRAMES)),
                    cluster.lag(settings.topicGroup(Topic.READINGS)) + cluster.lag(settings.topicGroup(Topic.ASSEMBLY)),
                    cluster.lag(settings.topicGroup(Topic.SPECTRA)) + tallies.sum(Tallied.QUEUED_FRAMES, any -> true),
                    tallies.sum(Tallied.QUEUED_SAMPLES, any -> true));
            Map<String, CatalogStream> sourced =
                    connection.catalog().streams(definition -> definition.source() != null).stream()
                            .collect(Collectors.toMap(CatalogStream::name, stream -> stream));
            List<Listed> streams = StreamStatus.list(connection.catalog()).stream()
                    .map(status -> new Listed(
                            status,
                            Optional.ofNullable(sourced.get(status.name()))
                                    .map(stream -> source(cluster, stream))
                                    .orElse(null),
                            readings(
                                    tallies,
                                    connection
                                            .catalog()
                                            .snapshot()
                                            .entry(status.name())
                                            .orElseThrow())))
                    .toList();
            String threads =
                    serving == 0 ? "not running" : "running on " + serving + (serving == 1 ? " thread" : " threads");
            terminal.result(
                    new Status(settings.bootstrap(), settings.prefix(), streams, serving, training, lag),
                    String.join(
                            "\n",
                            settings.toString(),
                            "stream-app: " + threads + ", behind by about " + lag.frames + " frames, " + lag.readings
                                    + " readings and " + lag.spectra + " spectra",
                            "sampling: " + lag.samples + " samples wait",
                            "trainer: " + (training == 0 ? "not running" : training + " running"),
                            "",
                            streams.isEmpty()
                                    ? "No streams yet. 'tfm define FILE' makes one."
                                    : table(streams) + sources(streams) + readings(streams) + problems(streams)));
        }
    }

    private static @Nullable Source source(Cluster cluster, CatalogStream stream) {
        return stream.source(cluster.settings())
                .map(input -> new Source(
                        input.topic(),
                        input.group(),
                        cluster.has(input.topic()) ? Long.valueOf(cluster.lag(input)) : null))
                .orElse(null);
    }

    private static String sources(List<Listed> streams) {
        return streams.stream()
                .flatMap(stream -> Stream.ofNullable(stream.source)
                        .map(source -> "\n" + stream.status.name() + " reads " + source.topic
                                + (source.lag == null
                                        ? ", which does not exist yet"
                                        : ", behind by about " + source.lag + " records")))
                .collect(Collectors.joining());
    }

    private static Readings readings(TallySheet tallies, StreamEntry stream) {
        Predicate<String> own = stream.getIncarnation()::equals;
        return new Readings(
                tallies.sum(Tallied.READINGS_LATE, own),
                tallies.sum(Tallied.READINGS_REPLACED, own),
                tallies.sum(Tallied.READINGS_OUT_OF_BOUNDS, own));
    }

    private static String readings(List<Listed> streams) {
        return streams.stream()
                .filter(stream -> !stream.readings.equals(new Readings(0, 0, 0)))
                .map(stream -> "\n%s: %d readings came late, %d were replaced, and %d lay outside min and max"
                        .formatted(
                                stream.status.name(),
                                stream.readings.late,
                                stream.readings.replaced,
                                stream.readings.outOfBounds))
                .collect(Collectors.joining());
    }

    private static String problems(List<Listed> streams) {
        return streams.stream()
                .map(Listed::status)
                .filter(stream -> stream.problem() != null)
                .map(stream -> "\n%s is damaged: %s; 'tfm define' with its definition repairs it"
                        .formatted(stream.name(), stream.problem()))
                .collect(Collectors.joining());
    }

    private static String table(List<Listed> streams) {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("STREAM", "ELEMENTS", "PERIOD", "TASK", "MODEL", "LAST REFIT")));
        StreamStatus.TaskStatus none = new StreamStatus.TaskStatus("-", null, null, null, null, null);
        for (Listed listed : streams) {
            StreamStatus stream = listed.status;
            for (StreamStatus.TaskStatus task : stream.tasks().isEmpty() ? List.of(none) : stream.tasks()) {
                rows.add(List.of(
                        stream.name(),
                        Integer.toString(stream.elements()),
                        Objects.requireNonNullElse(stream.period(), "-"),
                        task.task(),
                        Objects.requireNonNullElse(task.model(), "-")
                                + (task.pinned() != null && task.pinned().equals(task.model()) ? ", pinned" : ""),
                        refit(task)));
            }
        }
        return Terminal.table(rows);
    }

    private static String refit(StreamStatus.TaskStatus task) {
        RefitSummary last = task.lastRefit();
        if (task.fittingSince() != null) {
            return "fitting since " + task.fittingSince();
        }
        return last == null ? "-" : last.verdict() + " at " + last.finishedAt() + ", on " + last.frames() + " frames";
    }
}
