package tfm.benchmarks.kernel;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import tfm.core.flow.Noise;
import tfm.core.forecast.dependence.ScenarioCondition;
import tfm.core.forecast.dependence.ScenarioFlow;
import tfm.core.forecast.dependence.ScenarioNetwork;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.quantile.Features;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.forecast.quantile.QuantileNetwork;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;
import tfm.core.transport.VelocityNetwork;

/** One pass of a fitted network, on our kernels and on libtorch, with one thread each. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH calls the setup first.
public class NetworkBenchmark {
    @Param("")
    public String model;

    @Param({"generator", "quantiles", "flow"})
    public String network;

    @Param("1")
    public int batch;

    private Pass pass;
    private TorchOps torch;

    private interface Pass {
        <T> T on(Ops<T> ops);
    }

    /** Also makes sure that the two compute the same. */
    @Setup
    public void load() throws IOException {
        pass = pass(Model.decode(Files.readAllBytes(Path.of(model))));
        torch = new TorchOps();
        try (ArrayOps ops = ArrayOps.open()) {
            float[] ours = pass.on(ops).toArray();
            float[] theirs = pass.on(torch).toFloatArray();
            if (IntStream.range(0, ours.length)
                    .anyMatch(i -> !(Math.abs(ours[i] - theirs[i]) < 1e-3 * (1 + Math.abs(ours[i]))))) {
                throw new IllegalStateException("the two back ends differ");
            }
        }
    }

    @TearDown
    public void free() {
        torch.close();
    }

    @Benchmark
    public float ours() {
        try (ArrayOps ops = ArrayOps.open()) {
            return pass.on(ops).data()[0];
        }
    }

    @Benchmark
    public void libtorch() {
        pass.on(torch);
        torch.rewind();
    }

    private Pass pass(Model fitted) {
        SignalStream stream = fitted.stream();
        Noise noise = new Noise(1);
        if (network.equals("generator")) {
            VelocityNetwork slope = fitted.transport().network();
            Tensor state = noise.tensor(1, batch, stream.coefficients());
            Tensor now = slope.timeEmbedding().at(0.5);
            return new Pass() {
                @Override
                public <T> T on(Ops<T> ops) {
                    return slope.apply(ops, ops.input(state), ops.input(now));
                }
            };
        }
        QuantileModel marginals = (QuantileModel) fitted.forecaster().marginals();
        ScenarioNetwork flow = ((ScenarioFlow) fitted.forecaster().dependence()).network();
        int horizon = stream.definition().requireForecast().horizon();
        History history = ArrayHistory.of(
                stream.grid(Instant.EPOCH),
                noise.tensor(1, 300, stream.values()).items());
        LinearForecast linear = marginals
                .linear()
                .at(new Origin(history, 300), IntStream.range(0, horizon).toArray());
        Features.OfOrigin one =
                marginals.features().of(linear, marginals.start().of(linear));
        int[] rows = IntStream.range(0, batch * stream.values())
                .map(row -> row % stream.values())
                .toArray();
        boolean ofQuantiles = network.equals("quantiles");
        Features.Batch features = ofQuantiles ? one.write(rows, one.batch(rows.length), 0) : one.batch(0);
        QuantileNetwork quantiles = Objects.requireNonNull(marginals.network());
        Tensor state = noise.tensor(stream.values(), batch, horizon);
        ScenarioCondition condition =
                ScenarioCondition.of(new Origin(history, 300), marginals.start().of(linear));
        return new Pass() {
            @Override
            public <T> T on(Ops<T> ops) {
                return ofQuantiles
                        ? quantiles.apply(ops, features)
                        : flow.given(ops, condition).at(ops, ops.input(state), 0.5);
            }
        };
    }
}
