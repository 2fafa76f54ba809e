package tfm.core.transport;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.Bridge;
import tfm.core.flow.ModePath;
import tfm.core.flow.RawBridge;
import tfm.core.flow.WhitenedBridge;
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

    /** The noise is the deviation that is added to a source. A prior is a source of zeros and all noise. */
    public Endpoints(Recipe.Style style, CoefficientScaling source, float[] noise, CoefficientScaling target) {
        this.source = source;
        this.noise = noise;
        this.target = target;
        limit = style == Recipe.Style.WHITENED ? WHITENED_LIMIT : Float.MAX_VALUE;
        sourceUnit = source.unit();
        targetUnit = target.unit();
    }

    /** From the recipe's prior to rows of coefficients. */
    public static Endpoints generating(SignalStream stream, float[][] targets) {
        Recipe recipe = stream.recipe(Task.GENERATE);
        double[] logVariances = stream.priorLogVariances(recipe);
        int width = logVariances.length;
        if (recipe.style() == Recipe.Style.PAPER) {
            return new Endpoints(
                    recipe.style(),
                    CoefficientScaling.raw(width),
                    Tensor.floats(width, i -> Math.exp(Math.min(40, logVariances[i]) / 2)),
                    CoefficientScaling.raw(width));
        }
        CoefficientScaling target = CoefficientScaling.of(targets);
        double[] prior = WhitenedBridge.priorDeviations(
                logVariances,
                IntStream.range(0, width)
                        .mapToDouble(i -> target.deviation()[i])
                        .toArray());
        float[] noise = Tensor.floats(width, i -> prior[i]);
        return new Endpoints(recipe.style(), new CoefficientScaling(new float[width], noise), noise, target);
    }

    /** Between two sets of rows of coefficients. */
    public static Endpoints matching(Recipe.Style style, float[][] sources, float[][] targets) {
        int width = targets[0].length;
        if (style == Recipe.Style.PAPER) {
            return new Endpoints(style, CoefficientScaling.raw(width), new float[width], CoefficientScaling.raw(width));
        }
        CoefficientScaling natural = CoefficientScaling.of(sources);
        CoefficientScaling target = CoefficientScaling.of(targets);
        float[] lifted =
                Tensor.floats(width, i -> WhitenedBridge.lifted(natural.deviation()[i], target.deviation()[i]));
        return new Endpoints(
                style,
                new CoefficientScaling(natural.mean(), lifted),
                Tensor.floats(width, i -> Math.sqrt(Math.pow(lifted[i], 2) - Math.pow(natural.deviation()[i], 2))),
                target);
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
        return standardized(rows, source.mean(), sourceUnit.data());
    }

    /** The state at t = 1 that gives these rows of coefficients. */
    public Tensor finalState(float[][] rows) {
        return standardized(rows, target.mean(), targetUnit.data());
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
    public Tensor affinity(Bridge path, double[] rates) {
        double[] affinity = IntStream.range(0, rates.length)
                .mapToDouble(i -> path.affinity(rates[i])
                        * sourceUnit.data()[i]
                        * targetUnit.data()[i])
                .toArray();
        double largest = Arrays.stream(affinity).max().orElseThrow();
        return Tensor.of(1, 1, rates.length, i -> affinity[i] / largest);
    }

    ModePath path(Recipe recipe, double[] rates, Tensor correlation) {
        return recipe.style() == Recipe.Style.PAPER
                ? new RawBridge(recipe.path(), rates)
                : new WhitenedBridge(recipe.path(), rates, sourceUnit, targetUnit, correlation);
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
