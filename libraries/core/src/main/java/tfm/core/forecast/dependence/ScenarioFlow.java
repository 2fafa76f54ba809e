package tfm.core.forecast.dependence;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.Noise;
import tfm.core.flow.Solver;
import tfm.core.flow.Velocity;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/** The whitened flow from the scores' Gaussian to the scores. It learns what a Gaussian cannot say: that a sensor stays calm, or jams and stays jammed. */
public final class ScenarioFlow implements Dependence {
    private final Gaussian gaussian;
    private final ScenarioNetwork network;
    private final Solver solver;

    public ScenarioFlow(SignalStream stream, Gaussian gaussian, ScenarioNetwork network) {
        this.gaussian = gaussian;
        this.network = network;
        Recipe recipe = stream.recipe(Task.FORECAST);
        solver = new Solver(
                gaussian.trained().path(stream, gaussian.trained().horizon()), recipe.solver(), recipe.steps());
    }

    /** Of a file that has its weights. */
    static ScenarioFlow read(SignalStream stream, Gaussian gaussian, Parameters parameters, SafeTensors content) {
        List<SparseMatrix> operators = IntStream.iterate(0, i -> content.has("messages." + i + ".starts"), i -> i + 1)
                .mapToObj(i -> content.sparse("messages." + i, stream.values()))
                .toList();
        return new ScenarioFlow(
                stream, gaussian, new ScenarioNetwork(stream, gaussian.trained(), operators, parameters));
    }

    public ScenarioNetwork network() {
        return network;
    }

    @Override
    public float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise) {
        return scores(origin, marginals, members, noise, start -> {});
    }

    /** The same, which first shows each batch of states as it is at the start. */
    float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise, Consumer<Tensor> starts) {
        try (ArrayOps ops = ArrayOps.open()) {
            Velocity<Tensor> field = network.given(ops, ScenarioCondition.of(origin, marginals));
            return gaussian.draw(members, 1, noise, starts.andThen(state -> solver.solve(field::at, state)));
        }
    }

    @Override
    public void condition(float[][][] scores, float[][] given, double tolerance) {
        gaussian.condition(scores, given, tolerance);
    }

    @Override
    public Dependence continuing(Supplier<float[][]> recent) {
        return OwnCovariance.of(this, gaussian, recent.get());
    }

    @Override
    public Gaussian gaussian() {
        return gaussian;
    }

    @Override
    public Optional<Parameters> weights() {
        return Optional.of(network.parameters());
    }

    @Override
    public void write(SafeTensors content) {
        gaussian.write(content);
        content.putAll("flow.", network.parameters().tensors());
        IntStream.range(0, network.operators().size())
                .forEach(i -> content.put("messages." + i, network.operators().get(i)));
    }
}
