package tfm.core.forecast.dependence;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.definition.Aggregate;
import tfm.core.flow.Noise;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.statistics.Matrices;
import tfm.core.statistics.Moments;
import tfm.core.storage.SafeTensors;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * A blend of a dependence with the covariance of one series' recent scores: {@code √(1 − w) z + √w Σ ε(t) own(t)}. So a long forecast of a
 * subject keeps that subject's connectivity, and does not drift to that of the average one.
 *
 * @param own as a matrix with a row of length 1 for each value
 * @param weight w
 */
record OwnCovariance(Dependence model, Whitening whitening, Tensor own, double weight) implements Dependence {
    private static final int FEWEST_ORIGINS = 8;

    /** The recent scores are [origin][value], with NaN for a gap. */
    static Dependence of(Dependence model, Gaussian gaussian, float[][] recent) {
        if (recent.length < FEWEST_ORIGINS) {
            return model;
        }
        Noise noise = new Noise(0);
        int half = recent.length / 2;
        Tensor early = unitRows(Arrays.copyOf(recent, half), noise);
        Tensor late = unitRows(Arrays.copyOfRange(recent, half, recent.length), noise);
        Supplier<Tensor> drawn = () -> unitRows(
                Stream.generate(() -> gaussian.draw(1, noise)[0][0])
                        .limit(recent.length)
                        .toArray(float[][]::new),
                noise);
        Tensor one = drawn.get();
        Tensor other = drawn.get();
        // Ledoit and Wolf's weight: the share of the distance between the two correlation matrices that both halves of
        // the series show.
        double shown = Math.max(0, inner(early, late) - inner(early, other) - inner(late, one) + inner(one, other));
        double chance = (inner(early, early) + inner(late, late) - 2 * inner(early, late)) / 4;
        return shown > 0
                ? new OwnCovariance(model, gaussian.calibrated(), unitRows(recent, noise), shown / (shown + chance))
                : model;
    }

    @Override
    public float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise) {
        Noise ours = new Noise(Float.floatToIntBits(noise.next()));
        float[][][] paths = model.scores(origin, marginals, members, noise);
        for (float[][] path : paths) {
            try (ArrayOps ops = ArrayOps.open()) {
                Tensor mixed = ops.mix(own, whitening.overSteps(ops, own.width(), ours));
                Arrays.setAll(
                        path,
                        step -> Tensor.floats(
                                mixed.elements(),
                                value -> Math.sqrt(1 - weight) * path[step][value]
                                        + Math.sqrt(weight) * mixed.get(value, 0, step)));
            }
        }
        return paths;
    }

    @Override
    public void condition(float[][][] scores, float[][] given, double tolerance) {
        model.condition(scores, given, tolerance);
    }

    @Override
    public Dependence gaussian() {
        return model.gaussian();
    }

    @Override
    public void write(SafeTensors content) {
        throw new UnsupportedOperationException("it belongs to one forecast");
    }

    /** A matrix R with a row of length 1 for each value, so that {@code R Rᵀ} is the correlation. A value that never varied goes with no other. */
    private static Tensor unitRows(float[][] frames, Noise noise) {
        return Tensor.ofRows(IntStream.range(0, frames[0].length)
                .mapToObj(value -> Moments.unitColumn(Arrays.asList(frames), value))
                .map(unit -> Arrays.stream(unit).anyMatch(one -> one != 0)
                        ? unit
                        : Moments.unitColumn(
                                Arrays.asList(noise.tensor(1, frames.length, 1).items()), 0))
                .map(unit -> Tensor.floats(unit.length, i -> unit[i]))
                .toArray(float[][]::new));
    }

    /** The sum of the products of the entries of {@code A Aᵀ} and {@code B Bᵀ}, without making those. */
    private static double inner(Tensor a, Tensor b) {
        return Arrays.stream(Matrices.product(a.transposed(), b))
                .mapToDouble(row -> Aggregate.SUM.of(row.length, i -> row[i] * row[i]))
                .sum();
    }
}
