package tfm.cli.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.TopicSettings;
import tfm.cli.terminal.Terminal;

@Command(
        name = "topics",
        description =
                "List the topics and their settings, for an administrator who must create them. It needs no broker.",
        footer = "  tfm topics --prefix lab.")
public final class TopicsCommand implements Runnable {
    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    /** Each line is the arguments that {@code kafka-topics.sh --create} takes. */
    @Override
    public void run() {
        TopicSettings settings = TopicSettings.of(System.getenv());
        KafkaSettings names = kafka.settings();
        List<Listed> listed = new ArrayList<>();
        List<List<String>> rows = new ArrayList<>();
        for (NewTopic topic : Stream.concat(settings.topics(names).stream(), settings.changelogs(names).stream())
                .toList()) {
            listed.add(new Listed(topic.name(), topic.numPartitions(), settings.replication(), topic.configs()));
            rows.add(List.of(
                    "--topic " + topic.name(),
                    "--partitions " + topic.numPartitions()
                            + (settings.replication() == null ? "" : " --replication-factor " + settings.replication()),
                    topic.configs().entrySet().stream()
                            .map(setting -> "--config " + setting)
                            .collect(Collectors.joining(" "))));
        }
        terminal.result(listed, Terminal.table(rows));
    }

    record Listed(String name, int partitions, @Nullable Integer replication, Map<String, String> config) {}
}
