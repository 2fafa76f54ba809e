package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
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
import tfm.core.stream.SignalStream;
import tfm.core.transport.Matcher;
import tfm.core.transport.Route;
import tfm.experiments.PathPicture;
import tfm.io.StreamFiles;
import tfm.io.domain.PointFile;
import tfm.io.file.InputFiles;
import tfm.io.table.Format;
import tfm.io.table.Tables;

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

    @Option(names = "--reverse", description = "Take frames of the target, and carry them back to the source.")
    private boolean reverse;

    @Option(
            names = "--at",
            paramLabel = "T",
            description =
                    "Stop on the way: 0 is the source and 1 the target. Default: the definition's match.at, or the far end.")
    private @Nullable Double at;

    @Option(
            names = "--picture",
            paramLabel = "FILE.png",
            description = "Also draw the path of the first frame, or of the last under scaling: recent.")
    private @Nullable Path picture;

    @Option(
            names = "--positions",
            paramLabel = "F",
            description = "Coordinates of the elements, for a map in place of bars in the picture.")
    private @Nullable Path positions;

    @Mixin
    private FlowOutput output;

    @Mixin
    private FrameOptions options;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        if (at != null && !(at >= 0 && at <= 1)) {
            throw new InputException("--at is " + at + ", but must be from 0 to 1");
        }
        if (positions != null && picture == null) {
            throw new InputException("--positions has no effect without --picture");
        }
        Model model = StreamFiles.model(modelFile);
        Matcher matcher = model.matcher();
        StreamDefinition definition = model.stream().definition();
        double usualEnd =
                reverse ? 0 : Objects.requireNonNull(definition.match()).at();
        Route route = new Route(reverse, at != null ? at : usualEnd);
        matcher.require(route);
        List<float[]> frames = options.read(
                        framesFile, definition, model.stream().domain(), terminal::noteLater)
                .readings();
        if (picture != null) {
            draw(picture, model, frames);
        }
        output.write(
                model,
                List.of(frames.size()),
                (seed, frame, from, to) -> matcher.match(definition, route, seed, from, frames.subList(0, to), from),
                terminal);
        return 0;
    }

    private void draw(Path file, Model model, List<float[]> frames) throws IOException {
        SignalStream stream = model.stream();
        Path table = positions;
        double[][] places = table == null
                ? null
                : InputFiles.blame(
                        table,
                        () -> new PointFile(Tables.open(table, Format.NONE, 0), Format.NONE)
                                .coordinatesOf(stream.domain()));
        // Under scaling: recent a frame takes its scale from those before it, of which the first has none.
        List<float[]> shown = stream.definition().scalesRecently() ? frames : frames.subList(0, 1);
        PathPicture.ofFrames(
                        stream,
                        places,
                        time -> model.matcher()
                                .match(
                                        stream.definition(),
                                        new Route(reverse, time),
                                        output.seed(),
                                        shown.size() - 1,
                                        shown,
                                        shown.size() - 1)[0])
                .write(file, terminal::note);
    }
}
