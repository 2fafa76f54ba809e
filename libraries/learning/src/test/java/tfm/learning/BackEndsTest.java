package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.ScenarioCondition;
import tfm.core.forecast.dependence.ScenarioNetwork;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.quantile.Features;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.forecast.quantile.QuantileNetwork;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.network.Dense;
import tfm.core.network.Parameters;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.KernelChoice;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;
import tfm.learning.djl.DjlOps;
import tfm.learning.djl.Staging;

/** Training and serving must compute the same function. */
class BackEndsTest {
    private final SignalStream stream = Traffic.stream("iterations: 1");
    private final ArrayHistory history = Traffic.history(700);
    private final QuantileModel linear = (QuantileModel)
            Learner.linearForecaster(stream, Split.of(stream.definition().requireForecast(), List.of(history)))
                    .forecaster()
                    .marginals();
    private final Noise noise = new Noise(1);

    private final QuantileNetwork network = linear.with(
                    shaken(linear.with(Parameters.initial(1)).network().parameters()))
            .network();
    private final QuantileNetwork largeNetwork =
            linear.with(withShortIdentity(network)).network();
    private final ScenarioNetwork flow = flow(stream);
    private final ScenarioNetwork truncated = flow(
            RoadSimulator.stream(StreamDefinition.parse(stream.definition().toJson(), Map.of("domain.modes", "5"))));
    private final LinearForecast forecast = linear.linear().at(new Origin(history, 600), 0, 2, 5);
    private final Features.OfOrigin features =
            linear.features().of(forecast, linear.start().of(forecast));
    private final Features.Batch batch = features.write(new int[] {7, 0, 47, 7}, features.batch(4), 0);
    private final ScenarioCondition condition = new ScenarioCondition(
            IntStream.range(0, 48).toArray(), noise.tensor(48, 3, ScenarioCondition.WIDTH), noise.tensor(48, 3, 6));
    private final Tensor state = noise.tensor(48, 3, 6);

    @ParameterizedTest
    @ValueSource(strings = {"vector", "scalar"})
    void theKernelsGiveWhatPyTorchGives(String kernels) {
        try (NDManager manager = Devices.manager();
                ArrayOps arrays = ArrayOps.open(KernelChoice.of(kernels).kernels())) {
            List<NDArray> expected = outputs(new DjlOps(
                    manager,
                    new Staging(),
                    tensor -> DjlOps.upload(manager, tensor),
                    matrix -> DjlOps.upload(manager, matrix)));
            List<Tensor> actual = outputs(arrays);

            for (int i = 0; i < expected.size(); i++) {
                assertThat(expected.get(i).abs().mean().getFloat()).isGreaterThan(0.1f);
                assertThat(actual.get(i).toArray())
                        .containsExactly(expected.get(i).toFloatArray(), within(1e-4f));
            }
        }
    }

    private <T> List<T> outputs(Ops<T> ops) {
        return List.of(
                network.apply(ops, batch),
                largeNetwork.apply(ops, batch),
                flow.given(ops, condition).at(ops, ops.input(state), 0, 0.3, 0.9),
                truncated.given(ops, condition).at(ops, ops.input(state), 0, 0.3, 0.9));
    }

    private ScenarioNetwork flow(SignalStream on) {
        Gaussian start = (Gaussian)
                Learner.linearForecaster(on, Split.of(on.definition().requireForecast(), List.of(history.head(200))))
                        .forecaster()
                        .dependence();
        Function<Parameters, ScenarioNetwork> of = weights ->
                new ScenarioNetwork(on, start.trained(), List.of(on.domain().laplacian()), weights);
        return of.apply(shaken(of.apply(Parameters.initial(2)).parameters()));
    }

    /** As a domain of over 10,000 values has it. */
    private Parameters withShortIdentity(QuantileNetwork whole) {
        Map<String, Tensor> tensors = new LinkedHashMap<>(whole.parameters().tensors());
        int width = tensors.put("identity", noise.tensor(48, 1, 8)).width();
        Parameters layer = Parameters.initial(3);
        Dense.of(layer, "widen", 8, width);
        tensors.putAll(layer.tensors());
        return Parameters.of(tensors);
    }

    /** The last layers start at zero, which would hide everything before them. */
    private Parameters shaken(Parameters parameters) {
        Map<String, Tensor> tensors = new LinkedHashMap<>();
        parameters
                .tensors()
                .forEach((name, tensor) -> tensors.put(name, tensor.map(value -> value + 0.1 * noise.next())));
        return Parameters.of(tensors);
    }
}
