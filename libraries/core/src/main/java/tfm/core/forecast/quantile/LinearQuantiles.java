package tfm.core.forecast.quantile;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.linear.Upsets;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Scaling;
import tfm.core.statistics.Moments;
import tfm.core.tensor.Tensor;

/**
 * The distribution about the linear forecast, as its errors have been. It needs no gradient step, and the network starts
 * from it.
 *
 * @param shape the quantiles of an error that is divided by its scale
 * @param counts takes the shape's place for counts
 * @param stepScale an error's scale is that of its step times that of its value
 * @param gapFactor how much larger errors are after a gap, where the robust autoregression serves
 * @param silentError the error of the profile alone, which a value without a reading has, in units of the scaling
 */
public record LinearQuantiles(
        float[] shape,
        @Nullable CountTable counts,
        float[] stepScale,
        float[] valueScale,
        float gapFactor,
        float silentError) {

    private static final int LEVELS = 200;

    public Marginals of(LinearForecast linear) {
        Context context = linear.context();
        Scaling scaling = context.scaling();
        Tensor knots = new Tensor(valueScale.length, linear.steps().length, Knots.COUNT);
        Marginals marginals = new Marginals(
                context.kind(),
                context.outputScaling(),
                linear.steps(),
                knots,
                context.upsets().doubted());
        float[] out = knots.data();
        for (int index = 0; index < knots.batch(); index++) {
            float[] expected = linear.expected(index);
            float[] centers = counts == null ? expected : CountTable.rates(linear, index);
            for (int value = 0; value < centers.length; value++) {
                int at = knots.offset(value, index);
                float scale = scale(linear.steps()[index], context.missing()[value])
                        * valueScale[value]
                        * context.upsets().stretch()[value];
                if (counts == null) {
                    for (int knot = 0; knot < Knots.COUNT; knot++) {
                        out[at + knot] = centers[value] + scale * shape[knot];
                    }
                } else {
                    counts.write(centers[value], out, at);
                    Knots.stretch(out, at, scale, context.kind().rounding());
                    for (int knot = at; knot < at + Knots.COUNT; knot++) {
                        out[knot] = scaling.standardize(value, out[knot]);
                    }
                }
                if (context.upsets().adrift()[value] > 0) {
                    loosen(out, at, expected[value], linear.steps()[index], context.upsets(), value);
                }
            }
        }
        return marginals;
    }

    /** The deviation of a usual value's error at the first step. */
    public double firstDeviation() {
        return stepScale[0]
                * Moments.of(IntStream.range(0, LEVELS)
                                .mapToDouble(i -> Knots.value(shape, 0, (float) Knots.normalScore((i + 0.5) / LEVELS))))
                        .deviation();
    }

    private float scale(int step, float missing) {
        float scale = missing == 0 ? stepScale[step] : gapFactor * stepScale[step];
        return scale + missing * missing * missing * Math.max(0, silentError - scale);
    }

    /** Moves a value's quantiles toward those of a random walk. Its errors grow with the root of the lead, and those of a trend with the lead itself. */
    private void loosen(float[] knots, int at, float center, int step, Upsets upsets, int value) {
        double scale = upsets.walk()[value] * Math.pow(step + 1, (1 + upsets.steady()[value]) / 2);
        for (int knot = 0; knot < Knots.COUNT; knot++) {
            knots[at + knot] +=
                    (float) (upsets.adrift()[value] * (center + scale * Knots.laplace(knot) - knots[at + knot]));
        }
    }
}
