package tfm.cli.offline;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.FrameOptions;
import tfm.cli.files.Frames;
import tfm.cli.files.InputFiles;
import tfm.cli.files.Range;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.core.forecast.Forecaster;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.wire.Incoming;

/** The options that {@code forecast} and {@code backtest} share: a model, a series, and the origins in it. */
final class ForecastInput {
    @Parameters(paramLabel = "MODEL", description = "A model file, fitted with --task forecast.")
    private Path modelFile;

    @Option(names = "--frames", required = true, paramLabel = "F", description = "The frames, as a table or an array.")
    private Path framesFile;

    @Option(
            names = "--origins",
            paramLabel = "A:B:STEP",
            description =
                    "The indexes of the first rows to forecast. Default: for forecast the row after the last, and for backtest all rows that are newer than the model.")
    private @Nullable String origins;

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "Default: the seeds that the stream-app uses for the series 'default'.")
    private @Nullable Long seed;

    @Mixin
    private FrameOptions options;

    /** Each origin is that of the row at the same index. */
    record Job(
            Model model,
            Path file,
            int[] rows,
            List<Origin> origins,
            @Nullable Long chosenSeed) {
        long seed(Origin origin) {
            return chosenSeed != null
                    ? chosenSeed
                    : Forecaster.seed(model.stream().name(), Incoming.DEFAULT_SERIES, origin);
        }
    }

    /** Origins that are to be {@code scored} lie inside the file. */
    Job read(Terminal terminal, boolean scored) {
        Model model = InputFiles.read(modelFile, Model::decode);
        model.require(Task.FORECAST);
        Frames frames = options.read(
                framesFile, model.stream().definition(), model.stream().domain(), terminal::noteLater);
        List<Instant> times = frames.times();
        int end = frames.firstRow() + frames.size();
        int[] rows = origins != null
                ? Range.parse("--origins", origins, frames.firstRow() + 1, end + 1)
                        .indexes()
                : scored ? newerThan(model, times, frames.firstRow()) : new int[] {end};
        ArrayHistory history = frames.history();
        List<Origin> found = Arrays.stream(rows)
                .mapToObj(row -> new Origin(history, history.grid().slot(times.get(row - frames.firstRow() - 1)) + 1))
                .toList();
        return new Job(model, framesFile, rows, found, seed);
    }

    private int[] newerThan(Model model, List<Instant> times, int firstRow) {
        int[] rows = IntStream.range(1, times.size())
                .filter(i -> times.get(i).isAfter(model.trainedThrough()))
                .map(i -> firstRow + i)
                .toArray();
        if (rows.length == 0) {
            throw new InputException(
                    "%s has no row after %s, where the model's frames end; fit on fewer --rows, or choose --origins"
                            .formatted(framesFile, model.trainedThrough()));
        }
        return rows;
    }
}
