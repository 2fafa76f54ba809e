package tfm.core.fill;

import java.util.Arrays;

/**
 * {@code y(t) = Σ taps(k) x(t − k)}. A frame too early to have that past looks at its future instead, since a stationary series has the same
 * autoregression in both directions.
 */
record Filter(double[] taps) {

    /** The mean of the lags from one up to but without another. */
    static Filter mean(int from, int to) {
        return new Filter(Deviations.each(to, lag -> lag < from ? 0 : 1.0 / (to - from)));
    }

    double[] apply(double[] x) {
        double[] y = new double[x.length];
        for (int lag = 0; lag < taps.length; lag++) {
            double tap = taps[lag];
            for (int frame = 0; frame < Math.min(taps.length - 1, x.length - lag); frame++) {
                y[frame] += tap * x[frame + lag];
            }
            for (int frame = taps.length - 1; tap != 0 && frame < x.length; frame++) {
                y[frame] += tap * x[frame - lag];
            }
        }
        return y;
    }

    /** For each frame 0, or NaN where gaps hold more than a quarter of the taps' squared weight. */
    double[] ofReadings(double[] gappy) {
        double[] weights = Arrays.stream(taps).map(tap -> tap * tap).toArray();
        double[] unread =
                new Filter(weights).apply(Deviations.each(gappy.length, frame -> Double.isNaN(gappy[frame]) ? 1 : 0));
        double most = Arrays.stream(weights).sum() / 4;
        return Deviations.each(
                gappy.length, frame -> Double.isNaN(gappy[frame]) || unread[frame] > most ? Double.NaN : 0);
    }

    /** The transpose's product with y, at one frame. */
    double transposed(double[] y, int frame) {
        double sum = 0;
        for (int lag = Math.max(0, taps.length - 1 - frame); lag < Math.min(taps.length, y.length - frame); lag++) {
            sum += taps[lag] * y[frame + lag];
        }
        for (int lag = Math.max(0, frame - taps.length + 2); lag < Math.min(taps.length, frame + 1); lag++) {
            sum += taps[lag] * y[frame - lag];
        }
        return sum;
    }
}
