package tfm.benchmarks.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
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
import tfm.core.forecast.encoder.EncoderForecaster;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.wire.Floats;
import tfm.wire.SingleObject;

/** From a history to the bytes of a forecast record: features, noise, the networks, quantiles and Avro. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class ForecastBenchmark {
    /** At the origin, and at the seven earlier ones that give the recent errors. */
    private static final int ENCODER_PASSES = 8;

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
                List.of()));
    }

    /** The floating-point operations in the matrix products of one forecast. */
    static double operations(Model model) {
        SignalStream stream = model.stream();
        ForecastSettings settings = stream.definition().requireForecast();
        Map<String, Tensor> encoder =
                ((EncoderForecaster) model.forecaster()).encoder().parameters().tensors();
        Map<String, Tensor> flow =
                ((EncoderForecaster) model.forecaster()).flow().parameters().tensors();
        double elements = stream.values();
        double change = elements * stream.basis().modes();
        double encoding =
                elements * weights(encoder, "enter|block.*|center|scale|skip") + 3 * change * (settings.context() + 2);
        double step = elements * weights(flow, "enter|block.*|leave") + 3 * change * settings.horizon();
        double member = stream.recipe(Task.FORECAST).steps() * step
                + (change + elements * settings.horizon()) * settings.horizon();
        return 2 * (ENCODER_PASSES * encoding + elements * weights(flow, "context") + settings.members() * member);
    }

    private static long weights(Map<String, Tensor> tensors, String layers) {
        return tensors.entrySet().stream()
                .filter(tensor -> tensor.getKey().matches("(" + layers + ")\\.matrix"))
                .mapToLong(tensor -> tensor.getValue().size())
                .sum();
    }
}
