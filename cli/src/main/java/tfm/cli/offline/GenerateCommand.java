package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.InputFiles;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.transport.Transport;

@Command(
        name = "generate",
        description = "Draw new frames from a fitted model.",
        footer = "  tfm generate model.safetensors --count 1000 --seed 1 --out samples.npy")
public final class GenerateCommand implements Callable<Integer> {
    @Parameters(paramLabel = "MODEL", description = "A model file, fitted with --task generate.")
    private Path modelFile;

    @Option(names = "--count", required = true, paramLabel = "N", description = "How many frames.")
    private int count;

    @Mixin
    private FlowOutput output;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        if (count < 1) {
            throw new InputException("--count is " + count + ", but must be at least 1");
        }
        Model model = InputFiles.read(modelFile, Model::decode);
        Transport flow = model.transport(Task.GENERATE);
        output.write(
                model,
                count,
                (seed, from, to) -> flow.sample(model.stream().definition(), seed, from, to - from),
                terminal);
        return 0;
    }
}
