package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.FrameOptions;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.StreamDefinition;
import tfm.core.model.Model;
import tfm.core.transport.Matcher;
import tfm.io.StreamFiles;

@Command(
        name = "match",
        description = "Carry frames to the distribution that a model was fitted to.",
        footer = "  tfm match model.safetensors --frames weekday.csv --out weekend.npy")
public final class MatchCommand implements Callable<Integer> {
    @Parameters(paramLabel = "MODEL", description = "A model file, fitted with --task match.")
    private Path modelFile;

    @Option(
            names = "--frames",
            required = true,
            paramLabel = "F",
            description = "The source frames, as a table or an array.")
    private Path framesFile;

    @Mixin
    private FlowOutput output;

    @Mixin
    private FrameOptions options;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        Model model = StreamFiles.model(modelFile);
        Matcher matcher = model.matcher();
        StreamDefinition definition = model.stream().definition();
        List<float[]> frames = options.read(
                        framesFile, definition, model.stream().domain(), terminal::noteLater)
                .readings();
        output.write(
                model,
                List.of(frames.size()),
                (seed, frame, from, to) -> matcher.match(definition, seed, from, frames.subList(0, to), from),
                terminal);
        return 0;
    }
}
