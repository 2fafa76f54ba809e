package tfm.core;

import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Edge;
import tfm.core.domain.Graph;
import tfm.core.domain.Layout;
import tfm.core.flow.Noise;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.ScenarioFlow;
import tfm.core.forecast.dependence.ScenarioNetwork;
import tfm.core.forecast.dependence.Whitening;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.Level;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.linear.Tolerances;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.profile.Clock;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.forecast.quantile.LinearQuantiles;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.network.Parameters;
import tfm.core.simulation.RoadSimulator;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/** Small streams and histories for tests. */
public final class Fixtures {
    public static final float NAN = Float.NaN;

    private Fixtures() {}

    public static StreamDefinition definition(String settings) {
        return StreamDefinition.parse("name: test\ndomain: {edges: unused.csv}\n" + settings);
    }

    /** Nodes in a row, each joined to the next. */
    public static Domain path(int nodes) {
        List<Edge> edges =
                IntStream.range(1, nodes).mapToObj(i -> new Edge(i - 1, i, 1)).toList();
        Layout layout = Layout.numbered(nodes);
        return new Domain(
                layout,
                true,
                Graph.ofEdges(layout, edges, DomainSettings.Weights.VALUE, note -> {})
                        .laplacian(false));
    }

    public static SignalStream stream(int nodes, String settings) {
        return SignalStream.of(definition(settings), path(nodes));
    }

    public static Basis basis(Domain domain, Integer modes) {
        return Basis.of(domain, modes, Progress.SILENT);
    }

    /** The largest entry in size of a matrix times a signal. */
    public static double largest(SparseMatrix matrix, float[] signal) {
        double[] image = new double[matrix.height()];
        IntStream.range(0, image.length)
                .forEach(row -> matrix.row(row, (column, value) -> image[row] += value * signal[column]));
        return Arrays.stream(image).map(Math::abs).max().orElse(0);
    }

    /** The origin just after the frames. */
    public static Origin after(SignalStream stream, float[]... frames) {
        return new Origin(ArrayHistory.of(stream.grid(RoadSimulator.START), frames), frames.length);
    }

    /** A forecaster with random weights in every layer, so that each input has an effect. */
    public static FlowForecaster randomForecaster(SignalStream stream, ArrayHistory history) {
        ForecastSettings settings = stream.definition().requireForecast();
        int horizon = settings.horizon();
        int values = stream.values();
        Noise noise = new Noise(1);
        double[][] lags = Stream.generate(() -> DoubleStream.generate(() -> 0.05 * noise.next())
                        .limit(horizon)
                        .toArray())
                .limit(2)
                .toArray(double[][]::new);
        QuantileModel linear = new QuantileModel(
                new LinearModel(
                        new Detrending(
                                        stream,
                                        Scaling.of(history.frames(), values),
                                        new Profiles(
                                                stream.definition(),
                                                stream.definition()
                                                        .requireForecast()
                                                        .knownSeasons(),
                                                new Profiles.Choice(
                                                        Duration.ofDays(100),
                                                        Week.USUAL,
                                                        settings.knownSeasons().isEmpty() ? Profiles.NONE : 0,
                                                        Clock.LOCAL)))
                                .with(Level.STEADY, tolerances(values)),
                        new LinearDrift(
                                Tensor.floats(values, i -> 1),
                                new Autoregression(lags, lags),
                                noise.tensor(2, horizon, stream.coefficients()).map(weight -> 0.01 * weight),
                                noise.tensor(1, 6, 2 * horizon).map(weight -> 0.01 * weight))),
                new LinearQuantiles(
                        Tensor.floats(Knots.COUNT, Knots::score),
                        null,
                        Tensor.floats(horizon, step -> 0.3),
                        Tensor.floats(values, i -> 1),
                        1,
                        1));
        Gaussian gaussian = randomGaussian(stream);
        Function<Parameters, ScenarioNetwork> network = weights -> new ScenarioNetwork(
                stream,
                gaussian.trained(),
                List.of(SparseMatrix.of(values, values, (row, i) -> row.add((i + 1) % values, 1))),
                weights);
        return new FlowForecaster(
                linear.with(shaken(linear.with(Parameters.initial(1)).network().parameters())),
                new ErrorCalibration(Tensor.floats(horizon, step -> 1.1), 1),
                new ScenarioFlow(
                        stream,
                        gaussian,
                        network.apply(
                                shaken(network.apply(Parameters.initial(2)).parameters()))));
    }

    /** Its modes have very different variances, and its steps are independent. */
    public static Gaussian randomGaussian(SignalStream stream) {
        int horizon = stream.definition().requireForecast().horizon();
        return new Gaussian(new Whitening(
                stream.basis(),
                null,
                Tensor.of(1, horizon, horizon, i -> i / horizon == i % horizon ? 1 : 0),
                Tensor.of(stream.coefficients(), 1, horizon, i -> i / horizon % 7 == 0 ? 3 : 0.7),
                stream.coefficients() < stream.values() ? Tensor.of(1, 1, horizon, i -> 0.5) : null));
    }

    /** With noise on every weight, since the last layers start at zero. */
    public static Parameters shaken(Parameters parameters) {
        Noise noise = new Noise(3);
        Map<String, Tensor> tensors = new LinkedHashMap<>();
        parameters
                .tensors()
                .forEach((name, tensor) -> tensors.put(name, tensor.map(value -> value + 0.01 * noise.next())));
        return Parameters.of(tensors);
    }

    /** About those of a fit of simulated traffic. */
    private static Tolerances tolerances(int values) {
        return new Tolerances(
                Tensor.floats(values, i -> 0.3),
                10,
                4,
                4,
                2,
                Tensor.floats(values, i -> 4),
                Tolerances.none(values).lowest());
    }
}
