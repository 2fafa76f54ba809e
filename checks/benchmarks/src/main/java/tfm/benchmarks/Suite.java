package tfm.benchmarks;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Figure;
import tfm.benchmarks.kernel.Kernel;
import tfm.benchmarks.load.CityForecasts;
import tfm.benchmarks.load.Growth;
import tfm.benchmarks.load.Latency;
import tfm.benchmarks.load.ScalingOut;
import tfm.benchmarks.load.Serving;
import tfm.benchmarks.load.Throughput;
import tfm.benchmarks.offline.Budgets;
import tfm.benchmarks.offline.CityTraining;
import tfm.benchmarks.offline.Commands;
import tfm.benchmarks.offline.Training;
import tfm.core.tensor.KernelChoice;

/** Runs the parts that are asked for, and prints their figures as Markdown tables. */
@Command(name = "tfm-benchmarks", mixinStandardHelpOptions = true)
public final class Suite implements Callable<Integer> {
    @CommandLine.Parameters(paramLabel = "PART", description = "${COMPLETION-CANDIDATES}. Default: all but sizing.")
    private List<Part> parts = List.of();

    @Option(names = "--data", required = true, paramLabel = "DIR", description = "Holds the data sets.")
    private Path data;

    @Option(names = "--python", defaultValue = "python3", description = "With NumPy, SciPy and PyTorch.")
    private String python;

    @Option(
            names = "--release",
            defaultValue = "../release",
            paramLabel = "DIR",
            description = "A checkout of the last release. Default: ${DEFAULT-VALUE}.")
    private Path release;

    private enum Part {
        DENSE,
        NETWORKS,
        FORECAST,
        GENERATE,
        COMPARE,
        MODES,
        TRAINING,
        START,
        PROJECTION,
        LATENCY,
        SERVING,
        SCALING,
        CITY_FORECASTS,
        CITY_TRAINING,
        BUDGETS,
        GROWTH,
        SIZING
    }

    public static void main(String[] arguments) {
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", "error");
        System.exit(new CommandLine(new Suite())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(arguments));
    }

    @Override
    public Integer call() throws Exception {
        Bench bench = Bench.of(data, python);
        System.out.printf(
                "%d cores, JDK %s, %s%n%n%s%n",
                Runtime.getRuntime().availableProcessors(),
                Runtime.version(),
                KernelChoice.get().description(),
                Figure.HEADER);
        boolean met = true;
        for (Part part : parts.isEmpty() ? EnumSet.range(Part.DENSE, Part.GROWTH) : EnumSet.copyOf(parts)) {
            for (Figure figure : measure(part, bench)) {
                System.out.println(figure.row());
                met &= figure.isMet();
            }
        }
        return met ? 0 : 1;
    }

    private List<Figure> measure(Part part, Bench bench) throws Exception {
        return switch (part) {
            case DENSE -> Kernel.dense();
            case NETWORKS -> Kernel.networks(bench);
            case FORECAST -> Kernel.forecast(bench);
            case GENERATE -> new Commands(bench).generate();
            case COMPARE -> new Commands(bench).compare();
            case MODES -> new Commands(bench).modes();
            case TRAINING -> new Training(bench).steps();
            case START -> new Commands(bench).start();
            case PROJECTION -> Throughput.measure(bench);
            case LATENCY -> Latency.measure(bench);
            case SERVING -> Serving.measure(bench, bench.in(release));
            case SCALING -> ScalingOut.measure(bench);
            case CITY_FORECASTS -> CityForecasts.measure(bench, bench.in(release));
            case CITY_TRAINING -> CityTraining.measure(bench);
            case BUDGETS -> new Budgets(bench).measure();
            case GROWTH -> Growth.print(bench, Growth.TENFOLD);
            case SIZING -> Growth.print(bench, Growth.LARGE);
        };
    }
}
