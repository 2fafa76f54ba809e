package tfm.cli.kafka;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.catalog.CatalogStream;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.io.file.OutputFile;

@Command(
        name = "export",
        description = "Write a stream's serving model to a file.",
        footer = "  tfm export demo --task forecast --out model.safetensors")
public final class ExportCommand implements Callable<Integer> {
    @Parameters(paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Option(
            names = "--task",
            required = true,
            paramLabel = "forecast|generate|match",
            description = "Whose model to write.")
    private Task task;

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The model file to write.")
    private Path out;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        try (Connection connection = kafka.connect();
                OutputFile file = new OutputFile(out)) {
            CatalogStream stream = connection.catalog().require(name);
            stream.definition().require(task);
            Model model = connection
                    .catalog()
                    .serving(stream, task)
                    .orElseThrow(
                            () -> new InputException("no fitted model serves the %s task of %s; see 'tfm models %2$s'"
                                    .formatted(task.label(), name)));
            file.stream().write(model.encode());
            file.commit();
            terminal.result(new Result(name, task.label(), model.id()), "Wrote model " + model.id() + " to " + out);
        }
        return 0;
    }

    record Result(String stream, String task, String id) {}
}
