package tfm.core.forecast.quantile;

import java.util.List;
import java.util.function.BiConsumer;
import tfm.core.definition.CovariateSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.tensor.Tensor;

/**
 * The directions in which the network can move a step's median: toward each profile, the last reading and the context's
 * median, and along each linear stage. All are in units of the scaling, for each value.
 */
final class Corrections {
    /** A shift of many more units than this is certain, and cannot be taken back. */
    private static final float DOUBTFUL_SHIFT = 12;

    private final LinearForecast linear;
    private final Context context;
    private final float[] last;
    private final float[] unshift;
    private final List<CovariateSettings> covariates;
    private final float[] ratio;
    private final float[] zero;

    Corrections(LinearForecast linear, StreamDefinition definition) {
        this.linear = linear;
        context = linear.context();
        float[] shift = context.shift();
        last = Tensor.floats(shift.length, i -> Float.NaN);
        unshift = Tensor.floats(shift.length, i -> -shift[i] * Math.exp(-Math.pow(shift[i] / DOUBTFUL_SHIFT, 2)));
        covariates = definition.covariates();
        zero = Tensor.floats(
                shift.length,
                i -> context.scaling().standardize(i, definition.kind().lowest()));
        float[] seen = new float[shift.length];
        float[] usual = new float[shift.length];
        for (int lag = context.readings().length - 1; lag >= 0; lag--) {
            float[] profile = context.profile(-1 - lag);
            for (int i = 0; i < shift.length; i++) {
                float reading = context.readings()[lag][i];
                if (!Float.isNaN(reading)) {
                    last[i] = reading;
                    seen[i] += reading - zero[i];
                    usual[i] += profile[i] + shift[i] - zero[i];
                }
            }
        }
        ratio = Tensor.floats(shift.length, i -> (seen[i] + 1) / (Math.max(0, usual[i]) + 1));
    }

    /** Hands over each subject's directions from this center at a step. NaN where there is no such direction. */
    void from(float[] center, int index, BiConsumer<Object, float[]> each) {
        int step = linear.steps()[index];
        float[] shift = context.shift();
        float[] level = context.scaling().level();
        float[] unit = context.scaling().unit();
        context.profiles().all(step, (cycle, profile) -> {
            float[] direction = new float[center.length];
            for (int i = 0; i < center.length; i++) {
                direction[i] = (profile[i] - level[i]) / unit[i] + shift[i] - center[i];
            }
            each.accept(cycle, direction);
        });
        // Above a lower bound, a busy day multiplies the profile.
        float[] multiplied = context.profile(step);
        for (int i = 0; i < center.length; i++) {
            multiplied[i] = zero[i] + ratio[i] * (multiplied[i] + shift[i] - zero[i]);
        }
        each.accept("to multiplied", less(multiplied, center));
        each.accept("to last", less(last, center));
        each.accept("to median", less(context.median(), center));
        each.accept("to linear", less(linear.expected(index), center));
        each.accept("unshift", unshift);
        linear.stages().forEach(stage -> each.accept("stage", stage[index]));
        List<float[]> moves =
                context.profiles().effects().moves(step, context.profiles().base(step));
        for (int covariate = 0; covariate < covariates.size(); covariate++) {
            each.accept("effect " + covariates.get(covariate).name(), moves.get(covariate));
        }
    }

    private static float[] less(float[] target, float[] center) {
        float[] direction = new float[center.length];
        for (int i = 0; i < center.length; i++) {
            direction[i] = target[i] - center[i];
        }
        return direction;
    }
}
