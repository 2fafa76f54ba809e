package tfm.learning;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tfm.core.Prefetcher;
import tfm.core.domain.GapFiller;
import tfm.core.flow.Noise;
import tfm.core.forecast.marginal.Knots;
import tfm.core.statistics.Subsample;
import tfm.core.tensor.Tensor;
import tfm.core.transport.Covariance;

/**
 * Completes frames without teaching a flow anything that their readings do not say. A mean in a gap would make a value calmer than it is, and more
 * like its neighbors. So each gap is one of that value's own readings, drawn under a Gaussian copula given the rest of its frame. The copula is
 * fitted by stochastic expectation maximization, which converges to what the readings alone say.
 */
final class GapDraws {
    private static final int SAMPLED_VALUES = 500_000;
    private static final int FEWEST_FRAMES = 64;

    /** A draw's cost grows with their square. */
    private static final int MOST_FACTORS = 48;

    private static final int MOST_ROUNDS = 12;

    /** Each round leaves the gaps' share of a correlation unlearned. They end when this much is left. */
    private static final double SETTLED = 0.02;

    /** Each value's, ascending. */
    private final List<double[]> readings;

    private final Covariance copula;

    GapDraws(List<float[]> training) {
        int values = training.get(0).length;
        List<float[]> some = Subsample.evenly(training, Math.max(FEWEST_FRAMES, SAMPLED_VALUES / values));
        readings = IntStream.range(0, values)
                .mapToObj(i -> Optional.of(readings(some, i))
                        .filter(own -> own.length > 0)
                        .orElseGet(() -> readings(training, i)))
                .toList();
        double unread = 1
                - readings.stream()
                                .mapToInt(own -> own.length)
                                .filter(count -> count > 0)
                                .min()
                                .orElse(0)
                        / (double) some.size();
        Covariance fitted = Covariance.independent(values);
        for (int round = 0; round == 0 || (round < MOST_ROUNDS && Math.pow(unread, round) > SETTLED); round++) {
            fitted = Covariance.of(scores(some, fitted, round).toArray(float[][]::new), MOST_FACTORS);
        }
        copula = fitted;
    }

    /** A frame without a gap stays the same array. A value that training never read stays NaN. */
    List<float[]> completed(List<float[]> frames) {
        return Prefetcher.of(readings.size(), frames.size(), index -> {
                    float[] frame = frames.get(index);
                    int[] gaps = Arrays.stream(GapFiller.gaps(frame))
                            .filter(gap -> readings.get(gap).length > 0)
                            .toArray();
                    if (gaps.length == 0) {
                        return frame;
                    }
                    float[] scores = scores(frame, copula, Noise.of(MOST_ROUNDS, Arrays.hashCode(frame)));
                    float[] completed = frame.clone();
                    for (int gap : gaps) {
                        double[] own = readings.get(gap);
                        completed[gap] = (float)
                                own[(int) Math.min(own.length - 1, Knots.normalLevel(scores[gap]) * own.length)];
                    }
                    return completed;
                })
                .toList();
    }

    private static double[] readings(List<float[]> frames, int value) {
        return frames.stream()
                .mapToDouble(frame -> frame[value])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
    }

    private List<float[]> scores(List<float[]> frames, Covariance under, int round) {
        return Prefetcher.of(readings.size(), frames.size(), i -> scores(frames.get(i), under, Noise.of(round, i)))
                .toList();
    }

    /** The normal scores of a frame's readings, and drawn ones for its gaps. */
    private float[] scores(float[] frame, Covariance under, Noise noise) {
        float[] scores =
                Tensor.floats(frame.length, i -> Float.isNaN(frame[i]) ? Double.NaN : score(readings.get(i), frame[i]));
        return GapFiller.gaps(scores).length == 0 ? scores : under.completed(scores, noise);
    }

    /** Equal readings share their middle rank. */
    private static double score(double[] sorted, float reading) {
        int below = rank(sorted, Math.nextDown((double) reading));
        int above = rank(sorted, Math.nextUp((double) reading));
        return Knots.normalScore((below + above + 1) / (2.0 * sorted.length + 2));
    }

    /** Of a number that no float equals. */
    private static int rank(double[] sorted, double between) {
        return -Arrays.binarySearch(sorted, between) - 1;
    }
}
