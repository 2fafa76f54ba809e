package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.FrameOptions;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.model.Model;
import tfm.core.transport.Generator;
import tfm.io.StreamFiles;

@Command(
        name = "generate",
        description = "Draw new frames from a fitted model.",
        footer = "  tfm generate model.safetensors --count 1000 --seed 1 --out samples.npy")
public final class GenerateCommand implements Callable<Integer> {
    @Parameters(paramLabel = "MODEL", description = "A model file, fitted with --task generate.")
    private Path modelFile;

    @Option(names = "--count", required = true, paramLabel = "N", description = "How many frames.")
    private int count;

    @Option(
            names = "--observed",
            paramLabel = "F",
            description = "Frames with gaps. Each gets N samples that keep what it has, as [frame, sample, value].")
    private @Nullable Path observedFile;

    @Mixin
    private FlowOutput output;

    @Mixin
    private FrameOptions options;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        if (count < 1) {
            throw new InputException("--count is " + count + ", but must be at least 1");
        }
        Model model = StreamFiles.model(modelFile);
        Generator generator = model.generator();
        StreamDefinition definition = model.stream().definition();
        if (observedFile == null) {
            output.write(
                    model,
                    List.of(count),
                    (seed, frame, from, to) -> generator.sample(
                            definition, seed, from, to - from, generator.units().usual(), null),
                    terminal);
            return 0;
        }
        List<float[]> frames = options.read(
                        observedFile, definition, model.stream().domain(), terminal::noteLater)
                .readings();
        if (generator.units().recent()) {
            terminal.note(
                    "under 'scaling: recent', a value's level comes from the earlier rows, and is a typical series' until it has been observed");
        }
        output.write(
                model,
                List.of(frames.size(), count),
                (seed, frame, from, to) -> generator.sample(
                        definition,
                        seed,
                        (long) frame * count + from,
                        to - from,
                        generator.units().after(frames.subList(0, frame)),
                        frames.get(frame)),
                terminal);
        return 0;
    }
}
