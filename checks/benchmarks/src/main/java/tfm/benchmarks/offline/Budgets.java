package tfm.benchmarks.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Figure;

/** What a short budget costs in accuracy, on three sets of a city's counts. */
public record Budgets(Bench bench) {
    public List<Figure> measure() throws IOException, InterruptedException {
        return List.of(
                figure("hangzhou", 912, "1153:6"),
                figure("montevideo", 576, "721:6"),
                figure("fremont", 26_304, "35041:24"));
    }

    /** The origins start where the fitted rows end. */
    private Figure figure(String set, int rows, String origins) throws IOException, InterruptedException {
        return new Figure(
                "A 20-second fit of " + set,
                "MAE",
                mae(set, rows, origins, "20s"),
                "2 minutes",
                mae(set, rows, origins, "2m"),
                1.04);
    }

    private double mae(String set, int rows, String origins, String budget) throws IOException, InterruptedException {
        Path folder = bench.data().resolve(set);
        Path frames = folder.resolve("frames.csv");
        Path model = bench.work(set + ".safetensors");
        bench.tfm(
                "fit",
                folder.resolve("stream.yaml"),
                "--task=forecast",
                "--frames",
                frames,
                "--rows=0:" + rows,
                "--set=counts=true",
                "--set=holidays=holidays.csv",
                "--budget=" + budget,
                "--out",
                model);
        return bench.tfm("backtest", model, "--frames", frames, "--origins=" + rows + ":" + origins, "--json")
                .json()
                .required("mae")
                .asDouble();
    }
}
