package tfm.benchmarks.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import tfm.avro.Forecast;
import tfm.benchmarks.bench.Bench;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.Task;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.wire.codec.Floats;
import tfm.wire.codec.SingleObject;

/** From a history to the bytes of a forecast record: features, noise, the networks, quantiles and Avro. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class ForecastBenchmark {
    /** The earlier origins that give the recent errors, and the steps of each. */
    private static final int TRIALS = 7;

    private static final int TRIED_STEPS = 3;

    /** How many columns of features pass through the basis, with their two heat kernels. */
    private static final int SMOOTHED_COLUMNS = 3 * 15;

    @Param("")
    public String model;

    @Param("")
    public String frames;

    private Model fitted;
    private ArrayHistory history;
    private int turn;

    @Setup
    public void load() throws IOException {
        fitted = Model.decode(Files.readAllBytes(Path.of(model)));
        history = ArrayHistory.of(
                fitted.stream().grid(Instant.parse("2016-07-01T07:00:00Z")),
                Bench.frames(fitted, Path.of(frames)).toArray(float[][]::new));
    }

    @Benchmark
    public byte[] forecast() {
        SignalStream stream = fitted.stream();
        ForecastSettings settings = stream.definition().requireForecast();
        Origin origin = new Origin(history, history.size() - turn++ % 1000);
        long seed = Forecaster.seed(stream.name(), "default", origin);
        Scenarios scenarios = fitted.forecaster().forecast(stream.definition(), origin, seed);
        return SingleObject.encode(new Forecast(
                stream.name(),
                "default",
                origin.time(-1),
                stream.layout().id(),
                fitted.id(),
                fitted.trainedThrough(),
                seed,
                IntStream.range(0, settings.horizon()).mapToObj(origin::time).toList(),
                Floats.list(scenarios.point()),
                settings.levels(),
                Floats.list(scenarios.quantiles(settings.levels())),
                List.of(),
                List.of(),
                0,
                List.of()));
    }

    /** The floating-point operations in the matrix products of one forecast. */
    static double operations(Model model) {
        SignalStream stream = model.stream();
        ForecastSettings settings = stream.definition().requireForecast();
        QuantileModel marginals = (QuantileModel) model.forecaster().marginals();
        Map<String, Tensor> network =
                Objects.requireNonNull(marginals.network()).parameters().tensors();
        Map<String, Tensor> flow = model.forecaster()
                .dependence()
                .weights()
                .map(Parameters::tensors)
                .orElse(Map.of());
        Tensor across = marginals.linear().drift().across();
        double elements = stream.values();
        double change = elements * stream.basis().modes();
        double eachOrigin = elements * weights(network, "enter|block\\.\\d.*|narrow")
                + change * (SMOOTHED_COLUMNS + settings.context())
                + (across == null ? 0 : across.size());
        double eachStep = elements * weights(network, "step|block\\.step.*|weights|gains") + 2 * change;
        double turn = (change + elements * settings.horizon()) * settings.horizon();
        double solverStep = elements * weights(flow, "enter|block.*|white.*|colored.*|straighten") + 4 * turn;
        double member = (flow.isEmpty() ? 0 : stream.recipe(Task.FORECAST).steps()) * solverStep + turn;
        return 2
                * ((1 + TRIALS) * eachOrigin
                        + (settings.horizon() + TRIALS * TRIED_STEPS) * eachStep
                        + settings.members() * member);
    }

    private static long weights(Map<String, Tensor> tensors, String layers) {
        return tensors.entrySet().stream()
                .filter(tensor -> tensor.getKey().matches("(" + layers + ")\\.matrix"))
                .mapToLong(tensor -> tensor.getValue().size())
                .sum();
    }
}
