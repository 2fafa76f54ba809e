package tfm.cli.offline;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.Prefetcher;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.io.file.ArrayWriter;

@Command(
        name = "forecast",
        description = "Forecast from frames in a file with a fitted model.",
        footer = "  tfm forecast model.safetensors --frames speed.csv --origins 1612:2005:12 --out point.npy")
public final class ForecastCommand implements Callable<Integer> {
    @Mixin
    private ForecastInput input;

    @Option(names = "--frames", required = true, paramLabel = "F", description = "The frames, as a table or an array.")
    private Path frames;

    @Option(
            names = "--out",
            paramLabel = "F",
            description =
                    "The point forecast, [origin, step, value], as .npy or .csv. Default: CSV on standard output.")
    private @Nullable Path out;

    @Option(
            names = "--members-out",
            paramLabel = "F",
            description = "The scenarios, [origin, member, step, value], as .npy or .csv.")
    private @Nullable Path membersOut;

    @Option(
            names = "--quantiles-out",
            paramLabel = "F",
            description = "The quantiles at the definition's levels, [origin, level, step, value], as .npy or .csv.")
    private @Nullable Path quantilesOut;

    @Mixin
    private Terminal terminal;

    private record Made(Scenarios scenarios, float[][][] quantiles) {}

    @Override
    public Integer call() throws IOException {
        checkApart("--out", out, "--members-out", membersOut);
        checkApart("--out", out, "--quantiles-out", quantilesOut);
        checkApart("--members-out", membersOut, "--quantiles-out", quantilesOut);
        ForecastInput.Job job = input.read(List.of(frames), terminal, false);
        List<Origin> origins = job.series().get(0).origins();
        Model model = job.model();
        SignalStream stream = model.stream();
        ForecastSettings settings = stream.definition().requireForecast();
        int[] rows = job.series().get(0).rows();
        Result result = new Result(model.id(), rows, new ArrayList<>());
        boolean inJson = out == null && terminal.json();
        try (ArrayWriter points = ArrayWriter.open(
                        out,
                        inJson ? null : terminal.out(),
                        List.of(rows.length, settings.horizon(), stream.values()),
                        header(stream, "origin", "step", "time"));
                ArrayWriter members = ArrayWriter.open(
                        membersOut,
                        null,
                        List.of(rows.length, settings.members(), settings.horizon(), stream.values()),
                        header(stream, "origin", "member", "step", "time"));
                ArrayWriter quantiles = ArrayWriter.open(
                        quantilesOut,
                        null,
                        List.of(rows.length, settings.levels().size(), settings.horizon(), stream.values()),
                        header(stream, "origin", "level", "step", "time"));
                ProgressDisplay progress = terminal.progress("forecast")) {
            Iterator<Made> all = Prefetcher.of(stream.values(), rows.length, i -> make(job, origins.get(i)));
            for (int i = 0; i < rows.length; i++) {
                Origin origin = origins.get(i);
                Made made = all.next();
                Scenarios scenarios = made.scenarios;
                for (int level = 0; level < made.quantiles.length; level++) {
                    write(quantiles, List.of(rows[i], settings.levels().get(level)), origin, made.quantiles[level]);
                }
                write(points, List.of(rows[i]), origin, scenarios.point());
                for (int member = 0; member < scenarios.members().length; member++) {
                    write(members, List.of(rows[i], member), origin, scenarios.members()[member]);
                }
                if (inJson) {
                    result.point.add(scenarios.point());
                }
                progress.report((i + 1.0) / rows.length, "origin " + rows[i]);
            }
            points.commit();
            members.commit();
            quantiles.commit();
        }
        if (out != null || inJson) {
            terminal.result(
                    result, "Wrote " + rows.length + " forecasts of " + settings.horizon() + " steps to " + out);
        }
        return 0;
    }

    private Made make(ForecastInput.Job job, Origin origin) {
        StreamDefinition definition = job.model().stream().definition();
        ForecastSettings settings = definition.requireForecast();
        // The point forecast needs no members, and they are nearly all of the work.
        int members = membersOut == null && quantilesOut == null ? 0 : settings.members();
        Scenarios scenarios = job.model().forecaster().forecast(definition, origin, members, job.seed(origin));
        return new Made(scenarios, quantilesOut == null ? new float[0][][] : scenarios.quantiles(settings.levels()));
    }

    private static void checkApart(String option, @Nullable Path file, String other, @Nullable Path otherFile) {
        if (file != null && file.equals(otherFile)) {
            throw new InputException(option + " and " + other + " are both " + file);
        }
    }

    private static void write(ArrayWriter writer, List<?> labels, Origin origin, float[][] steps) throws IOException {
        for (int step = 0; step < steps.length; step++) {
            writer.row(
                    Stream.<Object>concat(labels.stream(), Stream.of(step + 1, origin.time(step)))
                            .toList(),
                    steps[step]);
        }
    }

    private static List<String> header(SignalStream stream, String... labels) {
        return Stream.concat(Stream.of(labels), stream.layout().columns().elements().stream())
                .toList();
    }

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Result(String model, int[] origins, List<float[][]> point) {}
}
