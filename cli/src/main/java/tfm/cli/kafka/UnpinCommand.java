package tfm.cli.kafka;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.Task;

@Command(name = "unpin", description = "Let the newest accepted models serve again.", footer = "  tfm unpin demo")
public final class UnpinCommand implements Runnable {
    @Parameters(paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Option(
            names = "--task",
            paramLabel = "forecast|generate|match",
            description = "Unpin only this task. Default: all.")
    private @Nullable Task only;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        try (Connection connection = kafka.connect();
                CatalogWriter writer = connection.writer()) {
            CatalogStream stream = connection.catalog().require(name);
            List<Task> pinned = Arrays.stream(Task.values())
                    .filter(task -> (only == null || task == only)
                            && connection
                                    .catalog()
                                    .snapshot()
                                    .pinned(stream, task)
                                    .isPresent())
                    .toList();
            pinned.forEach(task -> writer.unpin(stream, task));
            List<String> labels = pinned.stream().map(Task::label).toList();
            terminal.result(
                    new Result(name, labels),
                    pinned.isEmpty()
                            ? "Nothing was pinned."
                            : "The newest accepted model of " + name + " serves again for "
                                    + String.join(" and ", labels) + ".");
        }
    }

    record Result(String stream, List<String> unpinned) {}
}
