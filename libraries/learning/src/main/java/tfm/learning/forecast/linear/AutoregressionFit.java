package tfm.learning.forecast.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import tfm.core.definition.ForecastSettings;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.Detrending;
import tfm.core.tensor.Tensor;

/**
 * The autoregression that all elements share, fitted on a sample of values at a sample of origins.
 *
 * @param gapFactor how much larger the robust one's error is than the exact one's
 */
record AutoregressionFit(Autoregression autoregression, float gapFactor) {
    static final int MOST_LAGS = Collections.max(ForecastSettings.CONTEXTS);

    private static final double LEAST_ROBUST_PENALTY = 1e-2;
    private static final int MOST_ROWS = 100_000;
    private static final int MOST_MULTIPLICATIONS = 200_000_000;
    private static final int ROWS_FOR_A_LAG = 20;

    /** A value at the origin with this index. A gap in its future is 0. */
    private record Row(int origin, double[] past, double[] future, boolean complete) {}

    static AutoregressionFit of(Detrending detrending, Origins origins, float[] weights) {
        int context = origins.stream().definition().requireForecast().context();
        int lags = Math.min(MOST_LAGS, context);
        int horizon = origins.horizon();
        List<Row> rows = rows(detrending, origins, lags, weights, 1);
        if (rows.isEmpty()) {
            return new AutoregressionFit(Autoregression.OFF, 1);
        }
        Folds folds = Folds.interleaved(origins.all().size(), horizon);
        Ridge all = ridge(rows, lags, folds);
        double[][] robust =
                weights(all, Penalty.choose(List.of(all), LEAST_ROBUST_PENALTY, origins.minimumImprovement()));
        List<Row> complete = complete(rows, lags);
        if (complete.isEmpty()) {
            return new AutoregressionFit(new Autoregression(robust, robust), 1);
        }
        Ridge whole = ridge(complete, lags, folds);
        Optional<Penalty> exact = Penalty.choose(List.of(whole), 0, origins.minimumImprovement());
        double gapShare = Penalty.choose(List.of(whole), LEAST_ROBUST_PENALTY, 0)
                .map(Penalty::share)
                .orElse(1.0);
        return new AutoregressionFit(new Autoregression(weights(whole, exact), robust), (float) Math.sqrt(Math.max(
                1, gapShare / Math.max(1e-8, exact.map(Penalty::share).orElse(1.0)))));
    }

    /** The cross-validated share of the squared error that an autoregression of each length leaves. The lengths ascend up to the context. */
    static double[] shares(Detrending detrending, Origins origins, List<Integer> lengths) {
        int lags = lengths.get(lengths.size() - 1);
        List<Row> all =
                rows(detrending, origins, lags, Tensor.floats(origins.stream().values(), i -> 1), 0.25);
        List<Row> complete = complete(all, lags);
        List<Row> rows = complete.isEmpty() ? all : complete;
        Folds folds = Folds.fifths(origins.all().size(), origins.horizon());
        return lengths.stream()
                .mapToDouble(length -> rows.isEmpty()
                        ? 1
                        : Penalty.choose(
                                        List.of(ridge(rows, length, folds)),
                                        complete.isEmpty() ? LEAST_ROBUST_PENALTY : 0,
                                        0)
                                .map(Penalty::share)
                                .orElse(1.0))
                .toArray();
    }

    /** Whether a gap makes a value's errors so much larger that they would hide what the later stages are to learn. */
    boolean isMuchWorse(Context context, int value) {
        return gapFactor > 1.2 && context.missing()[value] > 0;
    }

    /** A share of as many as are worth a fit. */
    private static List<Row> rows(Detrending detrending, Origins origins, int lags, float[] weights, double share) {
        int horizon = origins.horizon();
        int read = origins.stream().definition().requireForecast().context() + horizon;
        int[] sample =
                origins.sample(Math.max(64, (int) (share * Effort.REGRESSION.origins((long) weights.length * read))));
        int each = Math.max(
                1, (int) (share * Math.min(MOST_ROWS, MOST_MULTIPLICATIONS / lags / (lags + horizon))) / sample.length);
        return origins
                .map(
                        sample,
                        index -> rows(detrending.at(origins.all().get(index)), index, each, lags, horizon, weights))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** Those without a gap, or none if they are too few. */
    private static List<Row> complete(List<Row> rows, int lags) {
        List<Row> complete = rows.stream().filter(Row::complete).toList();
        return complete.size() < Math.max(ROWS_FOR_A_LAG * lags, rows.size() / 10) ? List.of() : complete;
    }

    private static List<Row> rows(Context context, int index, int count, int lags, int horizon, float[] weights) {
        double[][] outcomes =
                IntStream.range(0, horizon).mapToObj(context::outcome).toArray(double[][]::new);
        IntStream values = count >= weights.length
                ? IntStream.range(0, weights.length)
                : new SplittableRandom(index).ints(count, 0, weights.length);
        List<Row> rows = new ArrayList<>();
        values.forEach(value -> {
            double[] past = new double[lags];
            double[] future = new double[horizon];
            Arrays.setAll(past, lag -> weights[value] * context.deviations()[lag][value]);
            int gaps = 0;
            for (int step = 0; step < horizon; step++) {
                gaps += Double.isNaN(outcomes[step][value]) ? 1 : 0;
                future[step] = Double.isNaN(outcomes[step][value]) ? 0 : weights[value] * outcomes[step][value];
            }
            // A fault would outweigh thousands of ordinary rows.
            boolean wild = Arrays.stream(outcomes).anyMatch(outcome -> Math.abs(outcome[value]) >= Detrending.WILD);
            if (gaps < horizon && context.missing()[value] < 1 && !wild) {
                rows.add(new Row(index, past, future, gaps == 0 && context.missing()[value] == 0));
            }
        });
        return rows;
    }

    private static Ridge ridge(List<Row> rows, int lags, Folds folds) {
        return new Ridge(
                row -> Arrays.copyOf(rows.get(row).past, lags),
                row -> rows.get(row).future,
                rows.stream().mapToInt(Row::origin).toArray(),
                folds,
                Ridge::exactly);
    }

    /** It has so few coefficients that it needs no fit without each fold. */
    private static double[][] weights(Ridge ridge, Optional<Penalty> penalty) {
        return penalty.map(
                        chosen -> ridge.weights(chosen.value()).get(Folds.COUNT).get2DData())
                .orElse(new double[0][]);
    }
}
