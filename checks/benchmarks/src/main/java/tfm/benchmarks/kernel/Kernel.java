package tfm.benchmarks.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Figure;
import tfm.core.model.Model;
import tfm.core.tensor.KernelChoice;

/** Runs the JMH benchmarks, each in a JVM of its own, and sets their times beside each other. */
public final class Kernel {
    private static final String GFLOPS = "GFLOPS";

    private Kernel() {}

    public static List<Figure> dense() throws RunnerException {
        List<Figure> figures = new ArrayList<>();
        double target = KernelChoice.get().description().contains("512") ? 0.7 : 0.6;
        for (int[] shape : new int[][] {{64, 64}, {680, 64}, {170, 96}, {64, 256}, {256, 256}}) {
            double seconds = seconds("DenseBenchmark", 3, Map.of("batch", shape[0], "width", shape[1]));
            figures.add(new Figure(
                    "Dense layer %d wide, batch %d".formatted(shape[1], shape[0]),
                    GFLOPS,
                    2e-9 * shape[0] * shape[1] * shape[1] / seconds,
                    "FMA peak",
                    peak() / 1e9,
                    target));
        }
        return figures;
    }

    public static List<Figure> networks(Bench bench) throws RunnerException, IOException, InterruptedException {
        List<Figure> figures = new ArrayList<>();
        for (String network : List.of("generator", "quantiles", "flow")) {
            Path model = network.equals("generator") ? bench.generator() : bench.forecaster();
            for (int batch : new int[] {1, 4, 32, 256}) {
                Map<String, Object> parameters = Map.of("model", model, "network", network, "batch", batch);
                figures.add(new Figure(
                        "Network `%s`, batch %d".formatted(network, batch),
                        "items/s",
                        batch / seconds("NetworkBenchmark.ours", 4, parameters),
                        "libtorch",
                        batch / seconds("NetworkBenchmark.libtorch", 4, parameters),
                        batch == 1 ? 2 : 0.9));
            }
        }
        return figures;
    }

    public static List<Figure> forecast(Bench bench) throws RunnerException, IOException, InterruptedException {
        double operations = ForecastBenchmark.operations(Model.decode(Files.readAllBytes(bench.forecaster())));
        return List.of(new Figure(
                "A whole pems08 forecast",
                "ms",
                1000 * forecastSeconds(bench),
                "its %s GFLOP at the peak".formatted(Figure.rounded(operations / 1e9)),
                1000 * operations / peak(),
                2.5));
    }

    private static double forecastSeconds(Bench bench) throws RunnerException, IOException, InterruptedException {
        return seconds(
                "ForecastBenchmark",
                16,
                Map.of("model", bench.forecaster(), "frames", bench.data().resolve("pems08/frames.npy")));
    }

    /** Operations a second. */
    private static double peak() throws RunnerException {
        return PeakBenchmark.OPERATIONS / seconds("PeakBenchmark", 3, Map.of());
    }

    /** The median of five iterations. */
    private static double seconds(String benchmark, int warmUps, Map<String, Object> parameters)
            throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(benchmark)
                .mode(org.openjdk.jmh.annotations.Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .forks(1)
                .jvmArgsAppend(
                        "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                        "--enable-native-access=ALL-UNNAMED",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=error",
                        "-XX:+UseSerialGC")
                .warmupIterations(warmUps)
                .warmupTime(TimeValue.milliseconds(500))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(300))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        return new Runner(options.build())
                .runSingle()
                .getPrimaryResult()
                .getStatistics()
                .getPercentile(50);
    }
}
