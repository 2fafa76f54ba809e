package tfm.cli.offline;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.CovariateOption;
import tfm.cli.files.FrameOptions;
import tfm.cli.files.Range;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.core.forecast.Forecaster;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Fingerprints;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.io.StreamFiles;
import tfm.io.domain.DefinitionFile;
import tfm.io.frames.Frames;
import tfm.wire.input.Incoming;

/** The options that {@code forecast} and {@code backtest} share: a model, and the origins in a series. */
final class ForecastInput {
    @Parameters(
            paramLabel = "MODEL",
            arity = "0..1",
            hideParamSyntax = true,
            description = "A model file, fitted with --task forecast.")
    private @Nullable Path modelFile;

    @Option(
            names = "--origins",
            paramLabel = "A:B:STEP",
            description =
                    "The indexes of the first rows to forecast. Default: for forecast the row after the last, and for backtest all rows that are new to the model.")
    private @Nullable String origins;

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "Default: the seeds that the stream-app uses for the series 'default'.")
    private @Nullable Long seed;

    @Option(
            names = "--questions",
            paramLabel = "FILE",
            description = "Answer the questions of this definition. Default: those that the model was fitted with.")
    private @Nullable Path questions;

    @Mixin
    private CovariateOption covariates;

    @Mixin
    private FrameOptions options;

    /**
     * Each origin is that of the row at the same index.
     *
     * @param known whether the model may have been fitted on this series
     */
    record Series(Path file, int[] rows, List<Origin> origins, boolean known) {}

    /** The stream is the model's, with the questions that are to be answered. */
    record Job(
            Model model,
            SignalStream stream,
            List<Series> series,
            @Nullable Long chosenSeed) {
        long seed(Origin origin) {
            return chosenSeed != null
                    ? chosenSeed
                    : Forecaster.seed(model.stream().name(), Incoming.DEFAULT_SERIES, origin);
        }
    }

    /** Origins that are to be {@code scored} lie inside their file. */
    Job read(List<Path> files, Terminal terminal, boolean scored) {
        Positional given = Positional.of("MODEL", modelFile, files);
        Model model = StreamFiles.model(given.file());
        model.require(Task.FORECAST);
        SignalStream stream = model.stream();
        UnaryOperator<ArrayHistory> withCovariates =
                covariates.read(stream.definition(), stream.layout(), terminal::noteLater);
        Job job = new Job(
                model,
                questions == null ? stream : DefinitionFile.withQuestionsOf(questions, stream),
                given.others().stream()
                        .map(file -> series(model, file, withCovariates, terminal, scored))
                        .toList(),
                seed);
        if (scored) {
            // Steps after the last frame are not scored.
            int horizon = stream.definition().requireForecast().horizon();
            checkCovariates(
                    job,
                    origin -> (int) Math.min(
                            horizon, ((ArrayHistory) origin.history()).end().slot() - origin.slot()),
                    terminal);
        }
        return job;
    }

    private Series series(
            Model model, Path file, UnaryOperator<ArrayHistory> withCovariates, Terminal terminal, boolean scored) {
        Frames frames =
                options.read(file, model.stream().definition(), model.stream().domain(), terminal::noteLater);
        List<Instant> times = frames.times();
        ArrayHistory history = withCovariates.apply(frames.history());
        boolean known = Fingerprints.mayKnow(model.seen().hashes(), history);
        int end = frames.firstRow() + frames.size();
        int[] rows = origins != null
                ? Range.parse("--origins", origins, frames.firstRow() + 1, end + 1)
                        .indexes()
                : scored ? newRows(model, file, frames, known) : new int[] {end};
        List<Origin> found = Arrays.stream(rows)
                .mapToObj(row -> new Origin(history, history.grid().slot(times.get(row - frames.firstRow() - 1)) + 1))
                .toList();
        return new Series(file, rows, found, known);
    }

    /** Observed weather ends with the frames, and so does nothing for the forecast after them. */
    void checkCovariates(Job job, ToIntFunction<Origin> steps, Terminal terminal) {
        job.series().stream()
                .flatMap(series -> series.origins().stream())
                .filter(origin -> covariates.isGiven()
                        && !origin.missingCovariates(job.stream().definition(), steps.applyAsInt(origin))
                                .isEmpty())
                .findFirst()
                .ifPresent(origin -> covariates.lacks(
                        origin.missingCovariates(job.stream().definition(), steps.applyAsInt(origin)),
                        "for all of the forecast from " + origin.time(0),
                        terminal::noteLater));
    }

    /** Those after the model's frames, and in another series all that have a whole context. */
    private static int[] newRows(Model model, Path file, Frames frames, boolean known) {
        List<Instant> times = frames.times();
        int context = model.stream().definition().requireForecast().context();
        int[] rows = IntStream.range(1, times.size())
                .filter(i -> times.get(i).isAfter(model.trainedThrough()) || (!known && i >= context))
                .map(i -> frames.firstRow() + i)
                .toArray();
        if (rows.length == 0) {
            throw new InputException(
                    "%s has no row after %s, where the model's frames end; fit on fewer --rows, or choose --origins"
                            .formatted(file, model.trainedThrough()));
        }
        return rows;
    }
}
