package tfm.core.forecast.linear;

import tfm.core.statistics.ConjugateGradients;
import tfm.core.tensor.Tensor;

/**
 * One autoregression for all elements: {@code d(step) = Σ w(lag, step) d(−1 − lag)}.
 *
 * @param exact for an element without a gap, as [lag][step]; with no lag it is switched off
 * @param robust for the others, with a penalty that keeps a filled gap from being magnified
 */
public record Autoregression(double[][] exact, double[][] robust) {
    public static final Autoregression OFF = new Autoregression(new double[0][], new double[0][]);

    private static final int RESPONSE_STEPS = 1000;

    public boolean isOff() {
        return exact.length == 0 && robust.length == 0;
    }

    /** The deviation of a series that the exact one makes of independent errors of deviation 1: the length of its response to one error. */
    public double gain() {
        double[] response = new double[RESPONSE_STEPS];
        response[0] = 1;
        for (int step = 1; step < response.length; step++) {
            for (int lag = 0; lag < Math.min(step, exact.length); lag++) {
                response[step] += exact[lag][0] * response[step - 1 - lag];
            }
        }
        return Math.sqrt(ConjugateGradients.dot(response, response));
    }

    /** Of each value. */
    public float[] at(Context context, int step) {
        double[] whole = apply(exact, context, step);
        double[] gappy = apply(robust, context, step);
        return Tensor.floats(whole.length, i -> {
            // The huge coefficients of a band-passed signal magnify whatever is not like it.
            double limit = Math.abs(context.deviations()[0][i])
                    + Detrending.WILD * context.upsets().stretch()[i];
            double expected = Math.max(-limit, Math.min(limit, context.missing()[i] == 0 ? whole[i] : gappy[i]));
            float steady = context.upsets().steady()[i];
            return steady == 0 ? expected : (1 - steady) * expected + steady * onward(context, i, step);
        });
    }

    /**
     * At a level that training never saw, a steady move goes on for about one more step. One toward the profile slows as it nears the profile, and never
     * passes it.
     */
    private static double onward(Context context, int value, int step) {
        double last = context.deviations()[0][value];
        double move = (last - context.deviations()[1][value]) * (1 - Math.pow(0.5, step + 1));
        double height = last + context.upsets().offset()[value];
        return last + (move * height >= 0 ? move : height * (height / (height - move) - 1));
    }

    private static double[] apply(double[][] weights, Context context, int step) {
        double[] sums = new double[context.shift().length];
        for (int lag = 0; lag < weights.length; lag++) {
            double weight = weights[lag][step];
            double[] frame = context.deviations()[lag];
            for (int i = 0; i < sums.length; i++) {
                sums[i] += weight * frame[i];
            }
        }
        return sums;
    }
}
