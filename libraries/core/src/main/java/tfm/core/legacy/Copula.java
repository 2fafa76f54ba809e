package tfm.core.legacy;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.Noise;
import tfm.core.forecast.dependence.Conditioning;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** The dependence of format 2: a Gaussian with a variance for each mode, and perhaps a flow from there. */
final class Copula implements Dependence {
    /** How many numbers the flow sees of each value's distributions. */
    private static final int CONDITION_WIDTH = 9;

    private final SignalStream stream;
    private final ResidualStatistics statistics;
    private final boolean normal;
    private final ResidualFlow flow;
    private final ElementSample where;

    /** The factor of each coefficient's noise, which sets how far the elements move together. */
    private final float[] modeSpread;

    /** The quantiles of the flow's draws, as [step, 1, knot], by which those are made normal. */
    private final Tensor drawn;

    /** Multiplies each draw, for values that go together more closely than the modes can tell. */
    private final @Nullable Tensor mixing;

    private final Tensor deviation;

    Copula(SignalStream stream, SafeTensors content) {
        this.stream = stream;
        statistics = ResidualStatistics.read(content);
        modeSpread = content.floats("calibration.modeSpread");
        drawn = content.tensor("calibration.drawn");
        mixing = content.has("copula.mixing") ? content.tensor("copula.mixing") : null;
        deviation = statistics.marginalDeviation(stream.basis(), modeSpread, mixing);
        Parameters parameters = Parameters.read("flow.", content);
        normal = parameters == null;
        flow = flow(parameters);
        where = normal ? ElementSample.all(stream.basis()) : ElementSample.of(stream.basis());
    }

    private Copula(Copula other) {
        stream = other.stream;
        statistics = other.statistics;
        modeSpread = other.modeSpread;
        drawn = other.drawn;
        mixing = other.mixing;
        deviation = other.deviation;
        normal = true;
        flow = flow(null);
        where = other.where;
    }

    @Override
    public float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise) {
        int[] seen = normal
                ? new int[0]
                : ElementSample.values(where.elements(), stream.layout().channels());
        float[][][] paths = flow.draw(where, seen(marginals, seen), members, modeSpread, mixing, noise);
        for (float[][] path : paths) {
            for (int step = 0; step < path.length; step++) {
                for (int value = 0; value < path[step].length; value++) {
                    float draw = path[step][value] / deviation.get(value, 0, step);
                    path[step][value] = normal ? draw : Knots.score(drawn.data(), drawn.offset(step, 0), draw);
                }
            }
        }
        return paths;
    }

    @Override
    public void condition(float[][][] scores, float[][] given, double tolerance) {
        Conditioning.apply(this::covariance, scores, given, tolerance);
    }

    @Override
    public Copula gaussian() {
        return new Copula(this);
    }

    @Override
    public boolean isGaussian() {
        return normal;
    }

    @Override
    public void write(SafeTensors content) {
        throw new UnsupportedOperationException("format 2 is only read");
    }

    /** Without parameters it takes no step. */
    private ResidualFlow flow(@Nullable Parameters parameters) {
        Recipe recipe = stream.recipe(Task.FORECAST);
        return new ResidualFlow(
                parameters == null ? stream.with(Task.FORECAST, recipe.withSteps(0)) : stream,
                statistics,
                Objects.requireNonNullElse(parameters, Parameters.initial(0)),
                CONDITION_WIDTH,
                recipe.width() / 2);
    }

    /** The median, and the logarithm of the band below and above it, at the first, the middle and the last step, as [value, 1, feature]. */
    private static Tensor seen(Marginals marginals, int[] values) {
        Tensor knots = marginals.knots();
        return Tensor.of(values.length, 1, CONDITION_WIDTH, i -> {
            int at = knots.offset(values[i / CONDITION_WIDTH], i % CONDITION_WIDTH / 3 * (knots.batch() - 1) / 2)
                    + Knots.MEDIAN;
            float band = Math.abs(knots.data()[at + 3 * (i % 3 - 1)] - knots.data()[at]);
            return Math.max(-5, Math.min(5, i % 3 == 1 ? knots.data()[at] : Math.log(2 * band)));
        });
    }

    /** The covariance of the Gaussian's scores, times each item of a tensor shaped [value, item, step]. */
    private Tensor covariance(Tensor x) {
        Tensor inverse = deviation.map(one -> 1 / one);
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor scaled = ops.multiply(x, inverse);
            Tensor unmixed = mixing == null ? scaled : ops.mix(mixing.transposed(), scaled);
            Tensor components = ops.dense(ops.mix(stream.basis().restoration(), unmixed), statistics.rotation(), null);
            Tensor spectrum = ops.dense(
                    ops.multiply(components, statistics.variances(modeSpread)),
                    statistics.rotation().transposed(),
                    null);
            Tensor sum = ops.add(
                    ops.mix(stream.basis().synthesis(), spectrum),
                    ops.multiply(unmixed, statistics.rest().map(one -> one * one)));
            return ops.multiply(mixing == null ? sum : ops.mix(mixing, sum), inverse)
                    .copy();
        }
    }
}
