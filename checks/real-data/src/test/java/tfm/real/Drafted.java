package tfm.real;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import tfm.cli.Run;
import tfm.cli.files.FrameOptions;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.io.StreamFiles;

/** A data set without a definition of its own, fitted under the one that {@code tfm init} drafts from its first rows. */
record Drafted(Model model, ArrayHistory history) {
    static Drafted fit(String name, int rows, int horizon, String effort, Path folder) throws IOException {
        Path frames = RealData.file(name + "/frames.csv");
        Path edges = frames.resolveSibling("edges.csv");
        Path weather = frames.resolveSibling("weather.csv");
        Path head = Files.write(
                folder.resolve(name + ".csv"), Files.readAllLines(frames).subList(0, rows + 1));
        Path definition = folder.resolve(name + ".yaml");
        Path file = folder.resolve(name + ".safetensors");
        List<Object> covariates = Files.exists(weather) ? List.of("--covariates", weather) : List.of();
        run(
                List.of("init", head, "--out", definition),
                covariates,
                Files.exists(edges) ? List.of("--edges", edges) : List.of());
        run(
                List.of(
                        "fit",
                        definition,
                        "--task=forecast",
                        "--frames",
                        head,
                        "--set=forecast.horizon=" + horizon,
                        effort,
                        "--out",
                        file),
                covariates);
        Model model = StreamFiles.model(file);
        SignalStream stream = model.stream();
        ArrayHistory history = new FrameOptions()
                .read(frames, stream.definition(), stream.domain(), note -> {})
                .history();
        return new Drafted(
                model,
                covariates.isEmpty() ? history : history.with(StreamFiles.covariates(stream, weather, note -> {})));
    }

    Origin origin(int row) {
        return new Origin(history, history.slot(row - 1) + 1);
    }

    private static void run(List<?>... parts) throws IOException {
        Run.tfm(Stream.concat(Arrays.stream(parts).flatMap(List::stream), Stream.of("--json"))
                        .toArray())
                .json();
    }
}
