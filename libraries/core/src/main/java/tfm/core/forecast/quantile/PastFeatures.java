package tfm.core.forecast.quantile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.Upsets;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * What an element sees of its own context and of its neighbors'. Readings are taken relative to their median, so that
 * what is learned at one level holds at another. Older lags are pooled in ever longer buckets.
 */
final class PastFeatures {
    /** Changes within a context are small beside an element's unit, so they are magnified. */
    private static final float GAIN = 3;

    private static final float LIMIT = 10 * GAIN;
    private static final float LEVEL_LIMIT = 5;

    /** The times τ of the heat kernels exp(−τL) through which an element sees near and far neighbors. */
    private static final double[] HEAT_TIMES = {1, 8};

    /** A bucket is as long as its newest lag over this. */
    private static final int OWN_DETAIL = 6;

    private static final int NEIGHBOR_DETAIL = 2;

    private final Basis basis;
    private final List<float[]> heat;

    PastFeatures(SignalStream stream) {
        basis = stream.basis();
        double[] eigenvalues = stream.eigenvalues();
        heat = Arrays.stream(HEAT_TIMES)
                .mapToObj(tau -> Tensor.floats(eigenvalues.length, i -> Math.exp(-tau * eigenvalues[i])))
                .toList();
    }

    void addOwn(Context context, Columns columns) {
        Upsets upsets = context.upsets();
        int values = context.shift().length;
        columns.about("level").add(level(context));
        columns.about("shift").add(Tensor.floats(values, i -> Columns.capped(LEVEL_LIMIT, context.shift()[i])));
        columns.about("missing").add(context.missing());
        columns.about("upset stretch").add(Tensor.floats(values, i -> 1 - 1 / Math.sqrt(upsets.stretch()[i])));
        columns.about("own");
        buckets(context, OWN_DETAIL, LIMIT, Tensor.floats(values, i -> GAIN / upsets.stretch()[i]), true)
                .forEach(columns::add);
    }

    /** Through each heat kernel, and as the mean of the whole network. Each element counts as far as it is trusted. */
    void addNeighbors(Context context, Columns columns) {
        float[] trust = context.upsets().trust();
        List<float[]> shared = buckets(
                context,
                NEIGHBOR_DETAIL,
                GAIN * LinearDrift.SHARED_LIMIT,
                Tensor.floats(trust.length, i -> GAIN),
                false);
        shared.add(level(context));
        for (float[] column : shared) {
            for (int i = 0; i < trust.length; i++) {
                column[i] *= trust[i];
            }
        }
        float[][] spectra = basis.project(shared.toArray(float[][]::new));
        for (int reach = 0; reach < heat.size(); reach++) {
            float[] kernel = heat.get(reach);
            float[][] smoothed = new float[spectra.length][kernel.length];
            for (int column = 0; column < spectra.length; column++) {
                for (int i = 0; i < kernel.length; i++) {
                    smoothed[column][i] = kernel[i] * spectra[column][i];
                }
            }
            addShared("heat " + reach, List.of(basis.restore(smoothed)), columns);
        }
        addShared("network", shared.stream().map(PastFeatures::mean).toList(), columns);
    }

    /** The level comes last, after as many buckets as the context has. */
    private static void addShared(String subject, List<float[]> shared, Columns columns) {
        shared.subList(0, shared.size() - 1).forEach(columns.about(subject)::add);
        columns.about(subject + " level").add(shared.get(shared.size() - 1));
    }

    private static float[] mean(float[] column) {
        double sum = 0;
        for (float value : column) {
            sum += value;
        }
        return new float[] {(float) (sum / column.length)};
    }

    private static float[] level(Context context) {
        return Tensor.floats(
                context.median().length,
                i -> Float.isNaN(context.median()[i]) ? 0 : Columns.capped(LEVEL_LIMIT, context.median()[i]));
    }

    /** For each bucket the mean reading and the mean deviation, and perhaps the share of gaps. */
    private static List<float[]> buckets(Context context, int detail, float limit, float[] gain, boolean withGaps) {
        List<float[]> columns = new ArrayList<>();
        float[] median = context.median();
        int lags = context.readings().length;
        for (int from = 0, to; from < lags; from = to) {
            to = Math.min(lags, from + Math.max(1, from / detail));
            float share = 1f / (to - from);
            float[] readings = new float[median.length];
            float[] deviations = new float[median.length];
            float[] gaps = new float[median.length];
            for (int lag = from; lag < to; lag++) {
                for (int i = 0; i < median.length; i++) {
                    float change = context.readings()[lag][i] - median[i];
                    if (Float.isNaN(change)) {
                        gaps[i] += share;
                    } else {
                        readings[i] += share * Columns.capped(limit, gain[i] * change);
                    }
                    deviations[i] += share * Columns.capped(limit, gain[i] * (float) context.deviations()[lag][i]);
                }
            }
            columns.addAll(withGaps ? List.of(readings, deviations, gaps) : List.of(readings, deviations));
        }
        return columns;
    }
}
