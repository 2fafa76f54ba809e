package tfm.core.transport;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.ModeBridge;
import tfm.core.flow.ModePath;
import tfm.core.flow.RawBridge;
import tfm.core.flow.WhitenedBridge;
import tfm.core.flow.WhitenedDiffusion;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * The source and the target of a flow, as the scalings that standardize each coefficient at t = 0 and at t = 1.
 */
public final class Endpoints {
    /** Whitened values stop here, so that a wild frame cannot throw the network far outside what it knows. */
    private static final float WHITENED_LIMIT = 50;

    private final CoefficientScaling source;
    private final float[] noise;
    private final CoefficientScaling target;
    private final float limit;
    private final Tensor sourceUnit;
    private final Tensor targetUnit;
    private final @Nullable FullStart start;

    /** The deviations that the bridge starts from. A full start has the target's already. */
    private final Tensor startUnit;

    private volatile @Nullable FullStart inverseStart;

    /** The noise is the deviation that is added to a source. A prior is a source of zeros and all noise. */
    public Endpoints(Recipe.Style style, CoefficientScaling source, float[] noise, CoefficientScaling target) {
        this(style, source, noise, target, null);
    }

    private Endpoints(
            Recipe.Style style,
            CoefficientScaling source,
            float[] noise,
            CoefficientScaling target,
            @Nullable FullStart start) {
        this.start = start;
        this.source = source;
        this.noise = noise;
        this.target = target;
        limit = style == Recipe.Style.WHITENED ? WHITENED_LIMIT : Float.MAX_VALUE;
        sourceUnit = source.unit();
        targetUnit = target.unit();
        startUnit = start == null ? sourceUnit : targetUnit;
    }

    /** From the recipe's prior to rows of coefficients. */
    public static Endpoints generating(SignalStream stream, float[][] targets) {
        Recipe recipe = stream.recipe(Task.GENERATE);
        int width = stream.coefficients();
        CoefficientScaling target = CoefficientScaling.of(targets);
        float[] noise = priorDeviations(stream, target);
        return recipe.style() == Recipe.Style.PAPER
                ? new Endpoints(recipe.style(), CoefficientScaling.raw(width), noise, forced(stream, recipe))
                : new Endpoints(recipe.style(), new CoefficientScaling(new float[width], noise), noise, target);
    }

    /** Of each coefficient under the generator's prior, for frames of this spread. */
    public static float[] priorDeviations(SignalStream stream, CoefficientScaling target) {
        Recipe recipe = stream.recipe(Task.GENERATE);
        double[] logVariances = stream.priorLogVariances(recipe);
        double[] prior = recipe.style() == Recipe.Style.PAPER
                ? Arrays.stream(logVariances)
                        .map(log -> Math.exp(Math.min(40, log) / 2))
                        .toArray()
                : WhitenedBridge.priorDeviations(
                        logVariances,
                        IntStream.range(0, logVariances.length)
                                .mapToDouble(i -> target.deviation()[i])
                                .toArray());
        return Tensor.floats(prior.length, i -> prior[i]);
    }

    /** Between two sets of rows of coefficients. */
    public static Endpoints matching(SignalStream stream, float[][] sources, float[][] targets) {
        Recipe recipe = stream.recipe(Task.MATCH);
        Recipe.Style style = recipe.style();
        int width = targets[0].length;
        if (style == Recipe.Style.PAPER) {
            return new Endpoints(style, CoefficientScaling.raw(width), new float[width], forced(stream, recipe));
        }
        CoefficientScaling natural = CoefficientScaling.of(sources);
        CoefficientScaling target = CoefficientScaling.of(targets);
        // A path with noise needs no lift.
        float[] lifted = recipe.process().sigma() > 0
                ? natural.deviation()
                : Tensor.floats(width, i -> WhitenedBridge.lifted(natural.deviation()[i], target.deviation()[i]));
        return new Endpoints(
                style,
                new CoefficientScaling(natural.mean(), lifted),
                Tensor.floats(width, i -> Math.sqrt(Math.pow(lifted[i], 2) - Math.pow(natural.deviation()[i], 2))),
                target);
    }

    /** The paper's target, counted from where the constant term alone leads. */
    private static CoefficientScaling forced(SignalStream stream, Recipe recipe) {
        List<ModeBridge> modes = stream.bridges(recipe);
        return new CoefficientScaling(
                Tensor.floats(modes.size(), i -> modes.get(i).forced(1)), Tensor.floats(modes.size(), i -> 1));
    }

    /** Only the whitened recipe has such a start. */
    public Endpoints startingAt(FullStart full) {
        return new Endpoints(Recipe.Style.WHITENED, source, noise, target, full);
    }

    /** Null if the flow starts with independent modes. */
    public @Nullable FullStart start() {
        return start;
    }

    /** Whether a flow that was fitted between one pair of ends suits the other. */
    public boolean resembles(Endpoints other) {
        return source.resembles(other.source) && target.resembles(other.target);
    }

    public CoefficientScaling source() {
        return source;
    }

    public float[] noise() {
        return noise;
    }

    public CoefficientScaling target() {
        return target;
    }

    /** Rows of source coefficients with the noise that they need, from a standard normal number for each row and coefficient. */
    public float[][] noisy(float[][] rows, IntFunction<IntToDoubleFunction> noises) {
        float[][] noisy = new float[rows.length][];
        for (int item = 0; item < rows.length; item++) {
            IntToDoubleFunction own = noises.apply(item);
            noisy[item] = rows[item].clone();
            for (int i = 0; i < noise.length; i++) {
                noisy[item][i] += noise[i] == 0 ? 0 : noise[i] * (float) own.applyAsDouble(i);
            }
        }
        return noisy;
    }

    /** The state at t = 0, from noisy rows. Shaped [1, item, coefficient]. */
    public Tensor initialState(float[][] rows) {
        Tensor state = standardized(rows, source.mean(), sourceUnit.data());
        if (start != null) {
            start.apply(state);
        }
        return state;
    }

    /** The state at t = 1 that gives these rows of coefficients. */
    public Tensor finalState(float[][] rows) {
        return standardized(rows, target.mean(), targetUnit.data());
    }

    /** The state that an end turns into these rows. */
    Tensor stateOf(float[][] rows, CoefficientScaling end) {
        return standardized(rows, end.mean(), end.unit().data());
    }

    /** The inverse of {@link #initialState}, with the spread that the source has before the noise lifts it. */
    float[][] sourcesOf(Tensor initial) {
        Tensor state = initial.map(value -> value);
        if (start != null) {
            FullStart inverse = Objects.requireNonNullElseGet(inverseStart, start::inverse);
            inverseStart = inverse;
            inverse.apply(state);
        }
        return new CoefficientScaling(
                        source.mean(),
                        Tensor.floats(
                                noise.length,
                                i -> Math.sqrt(
                                        Math.max(0, Math.pow(source.deviation()[i], 2) - Math.pow(noise[i], 2)))))
                .restore(state);
    }

    /** How much each coefficient of the state counts in the target's own units. The mean square is 1. */
    public Tensor importance() {
        double square = IntStream.range(0, noise.length)
                .mapToDouble(i -> Math.pow(targetUnit.data()[i], 2))
                .average()
                .orElseThrow();
        return targetUnit.map(unit -> unit / Math.sqrt(square));
    }

    /** The pairing of least transport cost has the largest sum of this times start times finish. The most is 1. */
    public Tensor affinity(List<ModeBridge> modes) {
        double largest = largestAffinity(modes);
        return Tensor.of(1, 1, modes.size(), i -> affinity(modes, i) / largest);
    }

    /** The ε of the Schrödinger bridge's coupling, which is 2σ² under the transport cost, in the units of {@link #affinity(List)}. */
    public double entropyWeight(List<ModeBridge> modes, double sigma) {
        return sigma * sigma / largestAffinity(modes);
    }

    ModePath path(Recipe recipe, List<ModeBridge> modes, Tensor correlation) {
        double sigma = recipe.process().sigma();
        if (recipe.style() == Recipe.Style.PAPER) {
            return new RawBridge(modes, sigma);
        }
        return sigma == 0
                ? new WhitenedBridge(modes, startUnit, targetUnit, correlation)
                : new WhitenedDiffusion(modes, sigma, sourceUnit, targetUnit, correlation);
    }

    private double largestAffinity(List<ModeBridge> modes) {
        return IntStream.range(0, modes.size())
                .mapToDouble(i -> affinity(modes, i))
                .max()
                .orElseThrow();
    }

    private double affinity(List<ModeBridge> modes, int i) {
        return modes.get(i).affinity() * startUnit.data()[i] * targetUnit.data()[i];
    }

    private Tensor standardized(float[][] rows, float[] mean, float[] unit) {
        Tensor batch = new Tensor(1, rows.length, mean.length);
        for (int item = 0; item < rows.length; item++) {
            for (int i = 0; i < mean.length; i++) {
                float value = (rows[item][i] - mean[i]) / unit[i];
                batch.set(0, item, i, value > limit ? limit : value < -limit ? -limit : value);
            }
        }
        return batch;
    }
}
