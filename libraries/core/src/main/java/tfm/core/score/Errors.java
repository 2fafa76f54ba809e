package tfm.core.score;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import tfm.core.forecast.StepForecast;

/**
 * Adds up the errors of forecasts on observed values. For members X and a reading y, the CRPS is
 * {@code E|X − y| − ½ E|X − X′|} over distinct members.
 */
public final class Errors {
    static final double LOWER = 0.05;
    static final double UPPER = 0.95;

    private final RandomGenerator shuffler = new SplittableRandom(0);
    private long count;
    private long covered;
    private double absolute;
    private double squares;
    private double crps;
    private double sumCrps;
    private double shuffledSumCrps;

    /** NaN is a missing value. */
    public Errors add(StepForecast stepForecast, float[] truth) {
        float[][] all = stepForecast.sorted();
        float[] shuffled = new float[stepForecast.members().length];
        for (int value = 0; value < truth.length; value++) {
            if (Float.isNaN(truth[value])) {
                continue;
            }
            float[] sorted = all[value];
            double error = (double) stepForecast.point()[value] - truth[value];
            count++;
            absolute += Math.abs(error);
            squares += error * error;
            crps += crps(sorted, truth[value]);
            covered += covers(sorted, UPPER - LOWER, truth[value]) ? 1 : 0;
            for (int member = 0; member < shuffled.length; member++) {
                int drawn = member + shuffler.nextInt(shuffled.length - member);
                shuffled[member] += sorted[drawn] - truth[value];
                sorted[drawn] = sorted[member];
            }
        }
        sumCrps += crpsOfMisses(missesOfSum(stepForecast, truth));
        shuffledSumCrps += crpsOfMisses(shuffled);
        return this;
    }

    /** Empty if nothing was observed. */
    public Optional<Scores> scores() {
        return count == 0
                ? Optional.empty()
                : Optional.of(new Scores(
                        absolute / count,
                        Math.sqrt(squares / count),
                        crps / count,
                        (double) covered / count,
                        shuffledSumCrps > 0 ? sumCrps / shuffledSumCrps : 1));
    }

    /** All of these together. */
    static Errors of(List<Errors> parts) {
        Errors all = new Errors();
        for (Errors part : parts) {
            all.count += part.count;
            all.covered += part.covered;
            all.absolute += part.absolute;
            all.squares += part.squares;
            all.crps += part.crps;
            all.sumCrps += part.sumCrps;
            all.shuffledSumCrps += part.shuffledSumCrps;
        }
        return all;
    }

    /** Each member's sum less the truth's. The differences are added up, since they would be lost in the sums' rounding. */
    private static float[] missesOfSum(StepForecast stepForecast, float[] truth) {
        float[] misses = new float[stepForecast.members().length];
        for (int member = 0; member < misses.length; member++) {
            for (int value = 0; value < truth.length; value++) {
                misses[member] += Float.isNaN(truth[value]) ? 0 : stepForecast.members()[member][value] - truth[value];
            }
        }
        return misses;
    }

    /** Sorts them. */
    private static double crpsOfMisses(float[] misses) {
        Arrays.sort(misses);
        return crps(misses, 0);
    }

    /** Whether the central band with this share of the probability holds the truth. */
    static boolean covers(float[] sorted, double share, float truth) {
        return StepForecast.quantile(sorted, (1 - share) / 2) <= truth
                && truth <= StepForecast.quantile(sorted, (1 + share) / 2);
    }

    /** E|X − y| − ½ E|X − X′|, over distinct pairs of members. */
    static double crps(float[] sorted, float truth) {
        int count = sorted.length;
        double miss = 0;
        double spread = 0;
        for (int i = 0; i < count; i++) {
            miss += Math.abs((double) sorted[i] - truth);
            spread += (2.0 * i + 1 - count) * sorted[i];
        }
        return miss / count - spread / (count * (count - 1.0));
    }
}
