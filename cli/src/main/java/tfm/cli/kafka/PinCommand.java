package tfm.cli.kafka;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.Task;

@Command(
        name = "pin",
        description = "Put one of a stream's models into service, and keep it there. This is how to roll back.",
        footer = "  tfm pin demo 3f2a9c01")
public final class PinCommand implements Runnable {
    @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Parameters(
            index = "1",
            paramLabel = "MODEL",
            description = "An id from 'tfm models', or its start, or 'baseline'.")
    private String model;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        try (Connection connection = kafka.connect();
                CatalogWriter writer = connection.writer()) {
            CatalogStream stream = connection.catalog().require(name);
            Task task = writer.pin(stream, model);
            String id = connection.catalog().snapshot().pinned(stream, task).orElseThrow();
            terminal.result(
                    new Result(name, task.label(), id),
                    "%s serves the %s task of %s until 'tfm unpin %3$s'.".formatted(id, task.label(), name));
        }
    }

    record Result(String stream, String task, String model) {}
}
