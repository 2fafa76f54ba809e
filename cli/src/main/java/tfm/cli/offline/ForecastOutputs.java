package tfm.cli.offline;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.question.Answer;
import tfm.core.question.Question;
import tfm.core.stream.SignalStream;
import tfm.io.file.ArrayWriter;

/** The options that name the files which {@code forecast} writes. */
final class ForecastOutputs {

    @Option(
            names = "--out",
            paramLabel = "F",
            description =
                    "The point forecast, [origin, step, value], as .npy, .csv or .parquet. Default: CSV on standard output.")
    private @Nullable Path out;

    @Option(
            names = "--members-out",
            paramLabel = "F",
            description = "The scenarios, [origin, member, step, value], as .npy, .csv or .parquet.")
    private @Nullable Path membersOut;

    @Option(
            names = "--quantiles-out",
            paramLabel = "F",
            description =
                    "The quantiles at the definition's levels, [origin, level, step, value], as .npy, .csv or .parquet.")
    private @Nullable Path quantilesOut;

    @Option(names = "--answers-out", paramLabel = "F.csv", description = "The answers to the definition's questions.")
    private @Nullable Path answersOut;

    @Nullable
    Path point() {
        return out;
    }

    /** How many members these outputs take. The point forecast needs none, and they are nearly all of the work. */
    int members(SignalStream stream, int steps) {
        if (answersOut == null) {
            return membersOut == null && quantilesOut == null
                    ? 0
                    : stream.definition().requireForecast().members();
        }
        if (stream.definition().questions().isEmpty()) {
            throw new InputException(
                    "--answers-out needs questions, but the model's definition has none; name one that has with --questions");
        }
        if (!answersOut.toString().toLowerCase(Locale.ROOT).endsWith(".csv")) {
            throw new InputException(answersOut + ": the name of --answers-out ends in .csv");
        }
        return Question.members(stream, steps);
    }

    /** With its quantiles worked out, so that the thread which writes does not have to. */
    Finished finished(SignalStream stream, Scenarios forecast) {
        float[][][] quantiles = quantilesOut == null
                ? new float[0][][]
                : forecast.quantiles(stream.definition().requireForecast().levels());
        return new Finished(forecast, quantiles);
    }

    /** The quantiles are [level][step][value], and empty if none are asked for. */
    record Finished(Scenarios scenarios, float[][][] quantiles) {}

    /** Without {@code --out}, the point forecast goes to the writer. */
    Files open(SignalStream stream, int origins, int steps, @Nullable Writer otherwise) throws IOException {
        ForecastSettings settings = stream.definition().requireForecast();
        Function<String, List<String>> header =
                labels -> Stream.concat(Stream.of(labels.split(" ")), stream.layout().columns().elements().stream())
                        .toList();
        return new Files(
                settings,
                answersOut == null ? List.of() : Question.all(stream),
                ArrayWriter.open(
                        out, otherwise, List.of(origins, steps, stream.values()), header.apply("origin step time")),
                ArrayWriter.open(
                        membersOut,
                        null,
                        List.of(origins, settings.members(), steps, stream.values()),
                        header.apply("origin member step time")),
                ArrayWriter.open(
                        quantilesOut,
                        null,
                        List.of(origins, settings.levels().size(), steps, stream.values()),
                        header.apply("origin level step time")),
                ArrayWriter.open(
                        answersOut,
                        null,
                        List.of(),
                        List.of("origin", "question", "step", "point", "lower", "upper", "probability")));
    }

    /** The open files. Each takes its place only when all is written. */
    record Files(
            ForecastSettings settings,
            List<Question> questions,
            ArrayWriter points,
            ArrayWriter members,
            ArrayWriter quantiles,
            ArrayWriter answers)
            implements AutoCloseable {

        /** A forecast from the origin in a row. */
        void write(int row, Origin origin, Finished finished) throws IOException {
            Scenarios forecast = finished.scenarios();
            write(points, List.of(row), origin, forecast.point());
            for (int member = 0; member < Math.min(settings.members(), forecast.members().length); member++) {
                write(members, List.of(row, member), origin, forecast.members()[member]);
            }
            float[][][] levels = finished.quantiles();
            for (int level = 0; level < levels.length; level++) {
                write(quantiles, List.of(row, settings.levels().get(level)), origin, levels[level]);
            }
            for (Question question : questions) {
                write(row, question, question.answer(forecast));
            }
        }

        void commit() throws IOException {
            for (ArrayWriter file : List.of(points, members, quantiles, answers)) {
                file.commit();
            }
        }

        @Override
        public void close() throws IOException {
            for (ArrayWriter file : List.of(points, members, quantiles, answers)) {
                file.close();
            }
        }

        private void write(int row, Question question, Answer answer) throws IOException {
            List<Double> levels = settings.levels().size() < 2 ? List.of(0.05, 0.95) : settings.levels();
            float[] point = answer.point();
            float[] lower = answer.quantile(levels.get(0));
            float[] upper = answer.quantile(levels.get(levels.size() - 1));
            for (int step = 0; step < point.length; step++) {
                answers.row(
                        List.of(
                                row,
                                question.name(),
                                question.settings().steps() == null ? Integer.toString(step + 1) : "",
                                point[step],
                                lower[step],
                                upper[step],
                                question.settings().hasThreshold() ? Float.toString(answer.probability()[step]) : ""),
                        new float[0]);
            }
        }

        private static void write(ArrayWriter writer, List<?> labels, Origin origin, float[][] steps)
                throws IOException {
            for (int step = 0; step < steps.length; step++) {
                writer.row(
                        Stream.<Object>concat(labels.stream(), Stream.of(step + 1, origin.time(step)))
                                .toList(),
                        steps[step]);
            }
        }
    }
}
