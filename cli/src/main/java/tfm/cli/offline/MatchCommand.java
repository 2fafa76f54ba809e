package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.FrameOptions;
import tfm.cli.files.InputFiles;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.transport.Transport;

@Command(
        name = "match",
        description = "Carry frames to the distribution that a model was fitted to.",
        footer = "  tfm match model.safetensors --frames weekday.csv --out weekend.npy")
public final class MatchCommand implements Callable<Integer> {
    @Parameters(paramLabel = "MODEL", description = "A model file, fitted with --task match.")
    private Path modelFile;

    @Option(names = "--frames", required = true, paramLabel = "F", description = "The source frames, as .npy or CSV.")
    private Path framesFile;

    @Mixin
    private FlowOutput output;

    @Mixin
    private FrameOptions options;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        Model model = InputFiles.read(modelFile, Model::decode);
        Transport flow = model.transport(Task.MATCH);
        StreamDefinition definition = model.stream().definition();
        float[][] frames = options.read(framesFile, definition, model.stream().domain(), terminal::note)
                .values();
        output.write(
                model,
                frames.length,
                (seed, from, to) -> flow.match(definition, seed, from, Arrays.copyOfRange(frames, from, to)),
                terminal);
        return 0;
    }
}
