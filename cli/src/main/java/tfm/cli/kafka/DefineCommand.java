package tfm.cli.kafka;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicGroup;
import tfm.catalog.define.Redefinition;
import tfm.cli.terminal.Terminal;
import tfm.core.stream.SignalStream;
import tfm.io.domain.DefinitionFile;

@Command(name = "define", description = "Create or change a stream.", footer = "  tfm define stream.yaml")
public final class DefineCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "The stream definition.")
    private Path file;

    @Option(names = "--replace", description = "Discard the history and models of a stream of this name.")
    private boolean replace;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        List<String> notes = new ArrayList<>();
        DefinitionFile defined = DefinitionFile.read(file, Map.of(), notes::add);

        try (Connection connection = Connection.creating(kafka.settings(), terminal)) {
            Redefinition result = connection.define(defined, replace, terminal);
            notes.forEach(terminal::note);
            SignalStream stream = result.stream().signalStream();
            String change = result.change().name().toLowerCase(Locale.ROOT);
            terminal.result(
                    new Result(
                            stream.name(),
                            change,
                            stream.domain().size(),
                            stream.basis().modes(),
                            stream.layout().id(),
                            stream.basis().id()),
                    "Stream %s %s: %d elements, %d modes. It reads %s."
                            .formatted(
                                    stream.name(),
                                    change,
                                    stream.domain().size(),
                                    stream.basis().modes(),
                                    Stream.concat(
                                                    Stream.of(connection
                                                            .settings()
                                                            .name(Topic.FRAMES)),
                                                    result.stream()
                                                            .inputs(connection.settings(), Topic.READINGS)
                                                            .stream()
                                                            .map(TopicGroup::topic))
                                            .collect(Collectors.joining(", "))));
        }
    }

    record Result(String stream, String change, int elements, int modes, String layout, String basis) {}
}
