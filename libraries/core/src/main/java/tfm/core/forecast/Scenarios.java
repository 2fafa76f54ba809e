package tfm.core.forecast;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;

/**
 * One forecast.
 *
 * @param point the point forecast, as [step][value]
 * @param members equally likely futures of the whole network, as [member][step][value]
 * @param bound moves a frame of quantiles inside the stream's bounds, in place
 * @param doubted the values whose newest reading it does not fully trust, ascending
 */
public record Scenarios(
        float[][] point,
        float[][][] members,
        Function<List<Double>, float[][][]> quantileFunction,
        Consumer<float[]> bound,
        int[] doubted) {
    /** Without bounds. */
    public Scenarios(float[][] point, float[][][] members, Function<List<Double>, float[][][]> quantileFunction) {
        this(point, members, quantileFunction, frame -> {}, new int[0]);
    }

    /** With the quantiles of its members. */
    public Scenarios(float[][] point, float[][][] members) {
        this(point, members, levels -> quantiles(point, members, levels));
    }

    /** Without any spread. */
    static Scenarios ofPoint(float[][] point, int members) {
        return new Scenarios(point, Collections.nCopies(members, point).toArray(float[][][]::new));
    }

    /** As [level][step][value]. Each level is a probability from 0 to 1. */
    public float[][][] quantiles(List<Double> levels) {
        float[][][] quantiles = latentQuantiles(levels);
        Arrays.stream(quantiles).flatMap(Arrays::stream).forEach(bound);
        return quantiles;
    }

    /** The same before they are bounded and rounded. */
    public float[][][] latentQuantiles(List<Double> levels) {
        if (!levels.stream().allMatch(level -> level >= 0 && level <= 1)) {
            throw new InputException("the levels are " + levels + ", but must lie from 0 to 1, as 0.95 does");
        }
        return quantileFunction.apply(levels);
    }

    private static float[][][] quantiles(float[][] point, float[][][] members, List<Double> levels) {
        float[][][] quantiles = new float[levels.size()][point.length][point[0].length];
        for (int step = 0; step < point.length; step++) {
            float[][] sorted = at(point, members, step).sorted();
            for (int value = 0; value < point[step].length; value++) {
                for (int level = 0; level < quantiles.length; level++) {
                    quantiles[level][step][value] = StepForecast.quantile(sorted[value], levels.get(level));
                }
            }
        }
        return quantiles;
    }

    Scenarios doubting(int[] values) {
        return new Scenarios(point, members, quantileFunction, bound, values);
    }

    /** The first steps alone. */
    Scenarios head(int steps) {
        UnaryOperator<float[][][]> cut = paths ->
                Arrays.stream(paths).map(path -> Arrays.copyOf(path, steps)).toArray(float[][][]::new);
        return new Scenarios(
                Arrays.copyOf(point, steps), cut.apply(members), quantileFunction.andThen(cut), bound, doubted);
    }

    /** With only the first members, and the quantiles that it had. */
    public Scenarios first(int count) {
        return new Scenarios(point, Arrays.copyOf(members, count), quantileFunction, bound, doubted);
    }

    /** One step, counted from 0. */
    public StepForecast at(int step) {
        return at(point, members, step);
    }

    private static StepForecast at(float[][] point, float[][][] members, int step) {
        return new StepForecast(
                point[step], Arrays.stream(members).map(member -> member[step]).toArray(float[][]::new));
    }

    /** Moves every value inside the definition's bounds, and rounds counts, in place. */
    Scenarios bounded(StreamDefinition definition) {
        Stream.concat(Arrays.stream(point), Arrays.stream(members).flatMap(Arrays::stream))
                .forEach(definition.kind()::bound);
        return new Scenarios(point, members, quantileFunction, bound.andThen(definition.kind()::bound), doubted);
    }
}
