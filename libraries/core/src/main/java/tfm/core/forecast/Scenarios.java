package tfm.core.forecast;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.ValueKind;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.tensor.Tensor;

/**
 * One forecast.
 *
 * @param point the point forecast, as [step][value]
 * @param members equally likely futures of the whole network, as [member][step][value]
 * @param own each value's own distribution, which may have more steps; without it, the quantiles are those of the members
 * @param doubted the values whose newest reading it does not fully trust, ascending
 */
public record Scenarios(
        float[][] point, float[][][] members, @Nullable Supplier<Marginals> own, ValueKind kind, int[] doubted) {
    private static final ValueKind ANY = new ValueKind(Float.NEGATIVE_INFINITY, Float.POSITIVE_INFINITY, false);

    /** The normal scores of the levels 0.001, 0.002 and so on. */
    private static final float[] THOUSANDTHS = Tensor.floats(999, i -> Marginals.scoreOf((i + 1) / 1000.0));

    /** Without bounds, and with the quantiles of its members. */
    public Scenarios(float[][] point, float[][][] members) {
        this(point, members, null, ANY, new int[0]);
    }

    /** With distributions that are worked out when they are first asked for.  */
    Scenarios(float[][] point, float[][][] members, Supplier<Marginals> own) {
        this(point, members, new Lazy<>(own), ANY, new int[0]);
    }

    /** Without any spread. */
    static Scenarios ofPoint(float[][] point, int members) {
        return new Scenarios(point, Collections.nCopies(members, point).toArray(float[][][]::new));
    }

    /** Whether its quantiles need no members. */
    public boolean hasQuantiles() {
        return own != null;
    }

    /** As [level][step][value]. Each level is a probability from 0 to 1. */
    public float[][][] quantiles(List<Double> levels) {
        float[][][] quantiles = latentQuantiles(levels);
        Arrays.stream(quantiles).flatMap(Arrays::stream).forEach(kind::bound);
        return quantiles;
    }

    /** The same before they are bounded and rounded. */
    public float[][][] latentQuantiles(List<Double> levels) {
        if (!levels.stream().allMatch(level -> level >= 0 && level <= 1)) {
            throw new InputException("the levels are " + levels + ", but must lie from 0 to 1, as 0.95 does");
        }
        if (own != null) {
            return cut(own.get().at(levels), point.length);
        }
        float[][][] quantiles = new float[levels.size()][point.length][point[0].length];
        for (int step = 0; step < point.length; step++) {
            float[][] sorted = at(step).sorted();
            for (int value = 0; value < point[step].length; value++) {
                for (int level = 0; level < quantiles.length; level++) {
                    quantiles[level][step][value] = StepForecast.quantile(sorted[value], levels.get(level));
                }
            }
        }
        return quantiles;
    }

    /** One value's quantiles at the levels 0.001, 0.002 and so on. */
    public float[] thousandths(int step, int value) {
        if (own != null) {
            Marginals marginals = own.get();
            return Tensor.floats(THOUSANDTHS.length, i -> kind.bound(marginals.at(value, step, THOUSANDTHS[i])));
        }
        float[] sorted = Tensor.floats(members.length, member -> members[member][step][value]);
        Arrays.sort(sorted);
        return Tensor.floats(THOUSANDTHS.length, i -> kind.bound(StepForecast.quantile(sorted, (i + 1) / 1000.0)));
    }

    /** One step, counted from 0. */
    public StepForecast at(int step) {
        return new StepForecast(
                point[step], Arrays.stream(members).map(member -> member[step]).toArray(float[][]::new));
    }

    Scenarios doubting(int[] values) {
        return new Scenarios(point, members, own, kind, values);
    }

    /** The first steps alone. */
    Scenarios head(int steps) {
        return new Scenarios(Arrays.copyOf(point, steps), cut(members, steps), own, kind, doubted);
    }

    /** Moves every value inside the definition's bounds, and rounds counts, in place. */
    Scenarios bounded(StreamDefinition definition) {
        Stream.concat(Arrays.stream(point), Arrays.stream(members).flatMap(Arrays::stream))
                .forEach(definition.kind()::bound);
        return new Scenarios(point, members, own, definition.kind(), doubted);
    }

    private static float[][][] cut(float[][][] paths, int steps) {
        return Arrays.stream(paths).map(path -> Arrays.copyOf(path, steps)).toArray(float[][][]::new);
    }

    private static final class Lazy<T> implements Supplier<T> {
        private final Supplier<T> make;
        private @Nullable T made;

        Lazy(Supplier<T> make) {
            this.make = make;
        }

        @Override
        public synchronized T get() {
            if (made == null) {
                made = make.get();
            }
            return made;
        }
    }
}
