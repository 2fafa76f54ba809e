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
        return Tensor.floats(
                whole.length,
                i -> Math.max(
                        -Detrending.WILD, Math.min(Detrending.WILD, context.missing()[i] == 0 ? whole[i] : gappy[i])));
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
