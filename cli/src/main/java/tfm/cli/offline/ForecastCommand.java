package tfm.cli.offline;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.Prefetcher;
import tfm.core.forecast.WhatIf;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.io.frames.GivenTable;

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
            names = "--horizon",
            paramLabel = "N",
            description = "How many steps. Beyond the model's horizon, each member is fed back. Default: the model's.")
    private @Nullable Integer horizon;

    @Option(
            names = "--given",
            paramLabel = "F",
            description = "Future values for every member to keep: a row for each step from the origin, with gaps.")
    private @Nullable Path given;

    @Mixin
    private ForecastOutputs outputs;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        ForecastInput.Job job = input.read(List.of(frames), terminal, false);
        List<Origin> origins = job.series().get(0).origins();
        SignalStream stream = job.stream();
        int steps = new WhatIf(
                        Objects.requireNonNullElse(
                                horizon, stream.definition().requireForecast().horizon()),
                        new float[0][])
                .horizon();
        input.checkCovariates(job, origin -> steps, terminal);
        // A table with times says something else at each origin, and is refused at all but one.
        List<WhatIf> cases = IntStream.range(0, origins.size())
                .mapToObj(i -> new WhatIf(
                        steps,
                        given == null
                                ? new float[0][]
                                : GivenTable.read(
                                        given,
                                        stream,
                                        origins.get(i),
                                        steps,
                                        i == 0 ? terminal::noteLater : note -> {})))
                .toList();
        int members = outputs.members(stream, steps);
        cases.forEach(one -> one.check(stream, members));
        int[] rows = job.series().get(0).rows();
        Result result = new Result(job.model().id(), rows, new ArrayList<>());
        boolean inJson = outputs.point() == null && terminal.json();
        try (ForecastOutputs.Files files = outputs.open(stream, rows.length, steps, inJson ? null : terminal.out());
                ProgressDisplay progress = terminal.progress("forecast")) {
            Iterator<ForecastOutputs.Finished> all = Prefetcher.of(
                    stream.values() * (1 + members * steps / 2048),
                    rows.length,
                    i -> outputs.finished(
                            stream,
                            cases.get(i)
                                    .forecast(
                                            stream,
                                            job.model().forecaster(),
                                            origins.get(i),
                                            members,
                                            job.seed(origins.get(i)))));
            for (int i = 0; i < rows.length; i++) {
                ForecastOutputs.Finished forecast = all.next();
                files.write(rows[i], origins.get(i), forecast);
                if (inJson) {
                    result.point.add(forecast.scenarios().point());
                }
                progress.report((i + 1.0) / rows.length, "origin " + rows[i]);
            }
            files.commit();
        }
        if (outputs.point() != null || inJson) {
            terminal.result(result, "Wrote " + rows.length + " forecasts of " + steps + " steps to " + outputs.point());
        }
        return 0;
    }

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Result(String model, int[] origins, List<float[][]> point) {}
}
