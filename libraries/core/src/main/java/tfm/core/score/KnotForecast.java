package tfm.core.score;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.StepForecast;
import tfm.core.forecast.marginal.Knots;

/**
 * One step of a forecast, as each value's own distribution. That is all that a score of single values needs, and it needs no members.
 *
 * @param knots the latent quantiles at the levels of {@link Knots}, as [knot][value]; they are not yet bounded or rounded
 */
public record KnotForecast(float[] point, float[][] knots) {
    /** The CRPS is an integral over the levels, which is taken at the midpoints of so many equal parts. */
    private static final int STRATA = 32;

    private static final List<Double> LEVELS = Knots.levels();
    private static final int LOWER = LEVELS.indexOf(Errors.LOWER);
    private static final int UPPER = LEVELS.indexOf(Errors.UPPER);

    /** Means over the observed values. */
    public record Means(double mae, double crps, double coverage) {}

    /** By step. */
    public static List<KnotForecast> of(Scenarios forecast) {
        float[][][] quantiles = forecast.latentQuantiles(LEVELS);
        return IntStream.range(0, forecast.point().length)
                .mapToObj(step -> new KnotForecast(
                        forecast.point()[step],
                        Arrays.stream(quantiles).map(level -> level[step]).toArray(float[][]::new)))
                .toList();
    }

    /** Evenly spaced quantiles in the place of members. They say nothing of what goes together. */
    public StepForecast strata(StreamDefinition definition) {
        float[][] rows = IntStream.range(0, STRATA)
                .mapToObj(stratum -> Knots.values(knots, (float) Knots.normalScore(level(stratum))))
                .toArray(float[][]::new);
        Arrays.stream(rows).forEach(definition.kind()::bound);
        return new StepForecast(point, rows);
    }

    /** CRPS = 2 ∫ (1{y < Q(τ)} − τ) (Q(τ) − y) dτ. Empty if nothing was observed. */
    public Optional<Means> score(StreamDefinition definition, StepForecast strata, float[] truth) {
        float[] pinball = new float[truth.length];
        for (int stratum = 0; stratum < STRATA; stratum++) {
            float[] quantile = strata.members()[stratum];
            float skew = (float) (1 - 2 * level(stratum));
            for (int value = 0; value < truth.length; value++) {
                float miss = quantile[value] - truth[value];
                pinball[value] += Math.abs(miss) + skew * miss;
            }
        }
        float[] lower = knots[LOWER].clone();
        float[] upper = knots[UPPER].clone();
        List.of(lower, upper).forEach(definition.kind()::bound);
        int count = 0;
        int covered = 0;
        double absolute = 0;
        double crps = 0;
        for (int value = 0; value < truth.length; value++) {
            if (!Float.isNaN(truth[value])) {
                count++;
                covered += lower[value] <= truth[value] && truth[value] <= upper[value] ? 1 : 0;
                absolute += Math.abs((double) point[value] - truth[value]);
                crps += pinball[value] / STRATA;
            }
        }
        return count == 0
                ? Optional.empty()
                : Optional.of(new Means(absolute / count, crps / count, (double) covered / count));
    }

    private static double level(int stratum) {
        return (stratum + 0.5) / STRATA;
    }
}
