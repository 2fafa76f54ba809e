package tfm.core.forecast.quantile;

import java.util.Arrays;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.marginal.Knots;
import tfm.core.history.Scaling;
import tfm.core.tensor.Tensor;

/**
 * The quantiles that counts have had at each expected rate. They differ too much in shape for one distribution to be
 * moved and stretched: at a low rate nearly all are 0, and the few others make up the whole total.
 *
 * @param rates ascending
 * @param knots in counts, as [rate, 1, {@linkplain Knots knot}]
 */
public record CountTable(float[] rates, Tensor knots) {
    /** From about this rate on, the distribution at a nearby one is much the same but for a factor. */
    public static final float DENSE = 3;

    /** About how many days a profile rests on, and the shape of the gamma prior on a rate. */
    private static final float DAYS = 6;

    private static final float PRIOR = 2;
    private static final float LEAST_RATE = 0.01f;

    /**
     * Each value's expected count at a step. A few days say little of a rare event, so its profile is drawn toward its
     * mean times how busy the whole network is then, and the linear drift counts for little.
     */
    public static float[] rates(LinearForecast linear, int index) {
        Scaling scaling = linear.context().scaling();
        float[] profile = linear.context().profiles().base(linear.steps()[index]);
        float[] expected = scaling.restore(linear.expected(index));
        double now = 0;
        double usual = 0;
        for (int i = 0; i < profile.length; i++) {
            now += Math.max(0, profile[i]);
            usual += scaling.level()[i] + LEAST_RATE;
        }
        double busy = (now + LEAST_RATE) / usual;
        return Tensor.floats(profile.length, i -> {
            double base = Math.max(0, profile[i]);
            double evidence = Math.max(base, expected[i] - 1);
            double own = Math.max(0, base + (expected[i] - base) * evidence / (evidence + 1));
            double prior = Math.max(busy * (scaling.level()[i] + LEAST_RATE), own * own / (own + PRIOR));
            return (DAYS * own + PRIOR) / (DAYS + PRIOR / prior);
        });
    }

    /** Writes the quantiles at a rate. */
    public void write(float rate, float[] out, int at) {
        int found = Arrays.binarySearch(rates, rate);
        int above = Math.min(rates.length - 1, found < 0 ? -found - 1 : found);
        int below = rate > rates[above] ? above : Math.max(0, above - 1);
        float share = below == above ? 0 : (rate - rates[below]) / (rates[above] - rates[below]);
        float factor = below == above && (rate > rates[above] || rates[above] > DENSE) ? rate / rates[above] : 1;
        // Far above the rates that were seen, the median is the rate, and the spread grows as a Poisson count's.
        float median = knots.get(above, 0, Knots.MEDIAN);
        float moved = factor == 1 ? 0 : rates[above] > DENSE ? median * (factor - 1) : rate - rates[above];
        float stretch = (float) Math.sqrt(Math.max(rate, DENSE) / Math.max(rate / factor, DENSE));
        for (int knot = 0; knot < Knots.COUNT; knot++) {
            float between = (1 - share) * knots.get(below, 0, knot) + share * knots.get(above, 0, knot);
            out[at + knot] = median + moved + stretch * (between - median);
        }
    }
}
