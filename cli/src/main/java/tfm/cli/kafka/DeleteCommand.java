package tfm.cli.kafka;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import tfm.catalog.CatalogWriter;
import tfm.cli.terminal.Terminal;

@Command(name = "delete", description = "Delete a stream with its history and models.", footer = "  tfm delete demo")
public final class DeleteCommand implements Runnable {
    @Parameters(paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        try (Connection connection = kafka.connect();
                CatalogWriter writer = connection.writer()) {
            writer.delete(name);
            terminal.result(new Result(name, "deleted"), "Stream " + name + " deleted.");
        }
    }

    record Result(String stream, String change) {}
}
