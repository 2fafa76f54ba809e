package tfm.core.legacy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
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

/** A dependence whose scores are standard normal. With the flow switched off it is Gaussian, with a variance for each mode. */
public final class Copula implements Dependence {
    /** How many numbers the flow sees of each value's distributions. */
    public static final int CONDITION_WIDTH = 9;

    private final SignalStream stream;
    private final ResidualFlow flow;
    private final float[] modeSpread;
    private final Tensor drawn;
    private final @Nullable Tensor mixing;
    private final Tensor deviation;

    /**
     * @param parameters of the flow; null to switch it off
     * @param modeSpread the factor of each coefficient's noise, which sets how far the elements move together
     * @param drawn the quantiles of each step's draws, as [step, 1, knot], by which those are made normal
     * @param mixing a matrix that each draw is multiplied by, for values that go together more closely than the modes can tell
     */
    public Copula(
            SignalStream stream,
            ResidualStatistics statistics,
            @Nullable Parameters parameters,
            float[] modeSpread,
            Tensor drawn,
            @Nullable Tensor mixing) {
        this.stream = stream;
        this.mixing = mixing;
        this.modeSpread = modeSpread;
        this.drawn = drawn;
        flow = parameters == null
                ? flowOf(
                        stream.with(Task.FORECAST, stream.recipe(Task.FORECAST).withSteps(0)),
                        statistics,
                        Parameters.initial(0))
                : flowOf(stream, statistics, parameters);
        deviation = statistics.marginalDeviation(stream.basis(), modeSpread, mixing);
    }

    /** Normal scores leave a flow little to learn, so its network is narrow. */
    public static ResidualFlow flowOf(SignalStream stream, ResidualStatistics statistics, Parameters parameters) {
        return new ResidualFlow(
                stream,
                statistics,
                parameters,
                CONDITION_WIDTH,
                stream.recipe(Task.FORECAST).width() / 2);
    }

    /** Not yet calibrated. */
    public static Copula of(SignalStream stream, ResidualStatistics statistics, @Nullable Parameters parameters) {
        return new Copula(
                stream,
                statistics,
                parameters,
                Tensor.floats(stream.coefficients(), i -> 1),
                normal(statistics.rest().width()),
                null);
    }

    /** The median, and the logarithm of the band below and above it, at the first, the middle and the last step, as [value, 1, feature]. */
    public static Tensor condition(Marginals marginals) {
        return condition(
                marginals, IntStream.range(0, marginals.knots().elements()).toArray());
    }

    private static Tensor condition(Marginals marginals, int[] values) {
        Tensor knots = marginals.knots();
        return Tensor.of(values.length, 1, CONDITION_WIDTH, i -> {
            int at = knots.offset(values[i / CONDITION_WIDTH], i % CONDITION_WIDTH / 3 * (knots.batch() - 1) / 2)
                    + Knots.MEDIAN;
            float band = Math.abs(knots.data()[at + 3 * (i % 3 - 1)] - knots.data()[at]);
            return Math.max(-5, Math.min(5, i % 3 == 1 ? knots.data()[at] : Math.log(2 * band)));
        });
    }

    /** The width of a value's 90% band at the middle step, from its {@link #condition}. */
    public static double band(Tensor condition, int value) {
        return (Math.exp(condition.get(value, 0, 3)) + Math.exp(condition.get(value, 0, 5))) / 2;
    }

    public Copula with(float[] otherModeSpread, Tensor otherDrawn) {
        return new Copula(
                stream,
                flow.statistics(),
                isGaussian() ? null : flow.parameters(),
                otherModeSpread,
                otherDrawn,
                mixing);
    }

    public Copula mixedBy(@Nullable Tensor matrix) {
        return new Copula(
                stream, flow.statistics(), isGaussian() ? null : flow.parameters(), modeSpread, drawn, matrix);
    }

    @Override
    public Copula gaussian() {
        return new Copula(stream, flow.statistics(), null, modeSpread, normal(drawn.elements()), mixing);
    }

    @Override
    public boolean isGaussian() {
        return flow.steps() == 0;
    }

    public ResidualFlow flow() {
        return flow;
    }

    public float[] modeSpread() {
        return modeSpread;
    }

    public Tensor drawn() {
        return drawn;
    }

    public static Copula read(SignalStream stream, SafeTensors content) {
        return new Copula(
                stream,
                ResidualStatistics.read(content),
                Parameters.read("flow.", content),
                content.floats("calibration.modeSpread"),
                content.tensor("calibration.drawn"),
                content.has("copula.mixing") ? content.tensor("copula.mixing") : null);
    }

    @Override
    public void write(SafeTensors content) {
        resumable().ifPresent(own -> content.putAll("flow.", own.parameters().tensors()));
        flow.statistics().write(content);
        content.put("calibration.modeSpread", modeSpread);
        content.put("calibration.drawn", drawn);
        Optional.ofNullable(mixing).ifPresent(matrix -> content.put("copula.mixing", matrix));
    }

    @Override
    public boolean keepsMarginals() {
        return true;
    }

    @Override
    public void condition(float[][][] scores, float[][] given, double tolerance) {
        Conditioning.apply(this::covariance, scores, given, tolerance);
    }

    public Optional<ResidualFlow> resumable() {
        return isGaussian() ? Optional.empty() : Optional.of(flow);
    }

    /** The covariance of the Gaussian copula's scores, times each item of a tensor shaped [value, item, step]. */
    Tensor covariance(Tensor x) {
        ResidualStatistics statistics = flow.statistics();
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

    @Override
    public float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise) {
        List<float[][]> paths = new ArrayList<>();
        boolean normal = isGaussian();
        try (ArrayOps ops = ArrayOps.open()) {
            ElementSample where = normal ? ElementSample.all(stream.basis()) : ElementSample.of(stream.basis());
            // No network runs without the flow, so it needs no condition.
            int[] seen = normal
                    ? new int[0]
                    : ElementSample.values(where.elements(), stream.layout().channels());
            flow.draw(
                    where,
                    flow.condition(ops, condition(marginals, seen)),
                    members,
                    modeSpread,
                    mixing,
                    noise,
                    (draws, member) -> {
                        float[][] scores = new float[draws.width()][draws.elements()];
                        for (int value = 0; value < draws.elements(); value++) {
                            for (int step = 0; step < scores.length; step++) {
                                float draw = draws.get(value, member, step) / deviation.get(value, 0, step);
                                scores[step][value] =
                                        normal ? draw : Knots.score(drawn.data(), drawn.offset(step, 0), draw);
                            }
                        }
                        paths.add(scores);
                    });
        }
        return paths.toArray(float[][][]::new);
    }

    private static Tensor normal(int horizon) {
        return Tensor.of(horizon, 1, Knots.COUNT, i -> Knots.score(i % Knots.COUNT));
    }
}
