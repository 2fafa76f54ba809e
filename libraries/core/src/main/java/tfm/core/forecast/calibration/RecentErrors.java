package tfm.core.forecast.calibration;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tfm.core.history.Origin;
import tfm.core.statistics.Medians;
import tfm.core.tensor.Tensor;

/**
 * How far a model has lately been off in a series, beside what it expected. It is run again at a few fixed earlier
 * origins, so that a forecast stays a function of the history. Medians over those origins let an incident pass, while a
 * lasting change shows once it has lasted for half of them.
 */
public final class RecentErrors {
    public static final int SPACING = 12;

    private static final int ORIGINS = 7;
    private static final int FEWEST_ORIGINS = 3;

    /** How many slots the earliest origin lies back. */
    public static final int REACH = ORIGINS * SPACING;

    /** By chance alone an element's multiple is often this many times the network's. Only the excess is its own. */
    private static final double NOISE_RATIO = 1.5;

    /** Fewer values than this say little of the network, so its multiple is drawn toward 1. */
    private static final double SHRINKAGE_COUNT = 4;

    /** In the network's multiple, no element counts for more than this many times the median one, or as much less. */
    private static final double CLIP_RATIO = 3;

    /** The bands never shrink below this share, since a calm spell can end at any time. */
    private static final double NARROWEST = 0.5;

    /** Each value's errors as a multiple of its scale; NaN for one with too few readings. */
    private final float[] multiples;

    private final float[] scales;

    /** A model, as far as its errors go. */
    public interface Source {
        /** What it expects of some steps, each of which lies less than so many slots after the origin. */
        PointForecast expect(Origin origin, long slots);
    }

    /** Both as means over one origin's steps. */
    record Trial(float[] multiples, float[] scales) {}

    private RecentErrors(List<Trial> trials, int values, int fewest) {
        multiples = Tensor.floats(
                values, i -> Medians.of(Tensor.floats(trials.size(), k -> trials.get(k).multiples[i]), fewest));
        scales = Tensor.floats(
                values, i -> Medians.of(Tensor.floats(trials.size(), k -> trials.get(k).scales[i]), fewest));
    }

    static RecentErrors before(Origin origin, Source model, int values, TrialMemo memo) {
        return new RecentErrors(
                IntStream.rangeClosed(1, ORIGINS)
                        .mapToObj(back -> new Origin(origin.history(), origin.slot() - (long) back * SPACING))
                        .flatMap(
                                earlier -> memo
                                        .at(earlier.slot(), origin.slot(), () -> trial(model, values, earlier, origin))
                                        .stream())
                        .toList(),
                values,
                FEWEST_ORIGINS);
    }

    static RecentErrors after(List<Origin> origins, Source model, int values) {
        return new RecentErrors(
                origins.stream()
                        .flatMap(origin ->
                                trial(model, values, origin, new Origin(origin.history(), Long.MAX_VALUE)).stream())
                        .toList(),
                values,
                1);
    }

    /** The geometric mean of the values' multiples. NaN if none has one. */
    double overallRatio() {
        float median = Medians.of(multiples.clone(), 1);
        return Math.exp(known().map(own -> Math.log(Math.max(median / CLIP_RATIO, Math.min(median * CLIP_RATIO, own))))
                .average()
                .orElse(Double.NaN));
    }

    /**
     * What each value's spread is multiplied by, given the network's usual multiple. Excess errors are added at the size
     * that they had, so that they do not multiply a band that is wide for a reason of its own.
     */
    float[] stretch(float usual, PointForecast now) {
        long count = known().count();
        double all = count == 0
                ? 1
                : Math.max(NARROWEST, Math.pow(overallRatio() / usual, count / (count + SHRINKAGE_COUNT)));
        return Tensor.floats(multiples.length, i -> {
            if (Float.isNaN(multiples[i])) {
                return all;
            }
            double own = all + Math.max(0, multiples[i] / usual - NOISE_RATIO * all);
            return own < 1 ? own : 1 + (own - 1) * scales[i] / now.meanScale(i);
        });
    }

    private DoubleStream known() {
        return IntStream.range(0, multiples.length)
                .mapToDouble(i -> multiples[i])
                .filter(own -> !Double.isNaN(own));
    }

    /** From the errors before {@code now}. Empty if the series was silent before the origin. */
    private static Optional<Trial> trial(Source model, int values, Origin origin, Origin now) {
        if (origin.recent(SPACING).isEmpty()) {
            return Optional.empty();
        }
        PointForecast expected =
                model.expect(origin, now.slot() == Long.MAX_VALUE ? Long.MAX_VALUE : now.slot() - origin.slot());
        double[] sums = new double[values];
        int[] counts = new int[values];
        for (int step = 0; step < expected.steps().length; step++) {
            float[] truth = now.past(origin.slot() + expected.steps()[step]);
            for (int i = 0; truth != null && i < values; i++) {
                if (!Float.isNaN(truth[i])) {
                    sums[i] += (Math.abs(truth[i] - expected.point()[step][i]) + expected.resolution()[i])
                            / expected.scale()[step][i];
                    counts[i]++;
                }
            }
        }
        return Optional.of(new Trial(
                Tensor.floats(values, i -> Math.max(1e-3, Math.min(1e9, sums[i] / counts[i]))),
                Tensor.floats(values, expected::meanScale)));
    }
}
