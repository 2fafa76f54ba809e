package tfm.cli.kafka;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.Cluster;
import tfm.catalog.KafkaSettings;
import tfm.catalog.Reports;
import tfm.catalog.Topic;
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

    @Override
    public void run() {
        KafkaSettings settings = kafka.settings();
        ObjectNode json =
                Terminal.object().put("bootstrap", settings.bootstrap()).put("prefix", settings.prefix());
        ArrayNode streams = json.putArray("streams");
        Optional<Connection> existing = Connection.existing(settings);
        if (existing.isEmpty()) {
            terminal.result(json, settings + " has no topics yet. 'tfm define FILE' or a service creates them.");
            return;
        }
        try (Connection connection = existing.get()) {
            Cluster cluster = connection.cluster();
            int serving = cluster.members(settings.streamAppGroup());
            int training = cluster.members(settings.trainerGroup());
            long frames = cluster.lag(settings.hop(Topic.FRAMES));
            long readings = cluster.lag(settings.hop(Topic.READINGS)) + cluster.lag(settings.hop(Topic.ASSEMBLY));
            long spectra = cluster.lag(settings.hop(Topic.SPECTRA));
            json.put("streamThreads", serving).put("trainers", training);
            json.putObject("lag")
                    .put("frames", frames)
                    .put("readings", readings)
                    .put("spectra", spectra);
            Catalog catalog = connection.catalog();
            catalog.streams().stream()
                    .forEach(stream ->
                            streams.add(new Reports(catalog, stream).status().set("source", source(cluster, stream))));
            terminal.result(
                    json,
                    String.join(
                            "\n",
                            settings.toString(),
                            "stream-app: "
                                    + (serving == 0
                                            ? "not running"
                                            : "running on " + serving + (serving == 1 ? " thread" : " threads"))
                                    + ", behind by about " + frames + " frames, " + readings + " readings and "
                                    + spectra + " spectra",
                            "trainer: " + (training == 0 ? "not running" : training + " running"),
                            "",
                            streams.isEmpty()
                                    ? "No streams yet. 'tfm define FILE' makes one."
                                    : table(streams) + sources(streams)));
        }
    }

    /** Its lag is null while the topic does not exist. */
    private static @Nullable ObjectNode source(Cluster cluster, CatalogStream stream) {
        return stream.source(cluster.settings())
                .map(hop -> Terminal.object()
                        .put("topic", hop.topic())
                        .put("group", hop.group())
                        .put("lag", cluster.has(hop.topic()) ? Long.valueOf(cluster.lag(hop)) : null))
                .orElse(null);
    }

    private static String sources(ArrayNode streams) {
        return streams.valueStream()
                .filter(stream -> stream.hasNonNull("source"))
                .map(stream -> "\n" + stream.path("name").asText() + " reads "
                        + stream.at("/source/topic").asText()
                        + (stream.at("/source/lag").isNull()
                                ? ", which does not exist yet"
                                : ", behind by about " + stream.at("/source/lag") + " records"))
                .collect(Collectors.joining());
    }

    private static String table(ArrayNode streams) {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("STREAM", "ELEMENTS", "PERIOD", "TASK", "MODEL", "LAST REFIT")));
        for (JsonNode stream : streams) {
            for (JsonNode task :
                    stream.path("tasks").isEmpty() ? List.<JsonNode>of(Terminal.object()) : stream.path("tasks")) {
                JsonNode refit = task.path("lastRefit");
                rows.add(List.of(
                        stream.path("name").asText(),
                        stream.path("elements").asText(),
                        stream.path("period").asText("-"),
                        task.path("task").asText("-"),
                        task.path("model").asText("-")
                                + (task.hasNonNull("pinned")
                                                && task.get("pinned").equals(task.get("model"))
                                        ? ", pinned"
                                        : ""),
                        task.hasNonNull("fittingSince")
                                ? "fitting since " + task.path("fittingSince").asText()
                                : refit.isObject()
                                        ? refit.path("verdict").asText() + " at "
                                                + refit.path("finishedAt").asText() + ", on " + refit.path("frames")
                                                + " frames"
                                        : "-"));
            }
        }
        return Terminal.table(rows);
    }
}
