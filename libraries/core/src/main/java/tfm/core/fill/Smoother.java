package tfm.core.fill;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.flow.Noise;
import tfm.core.forecast.linear.Detrending;
import tfm.core.history.TimeGrid;
import tfm.core.statistics.ConjugateGradients;

/**
 * The distribution of a series' gaps given all its readings, where the {@link Innovations} are standard normal. Its mean minimizes their sum of
 * squares. Results have each value's gaps in turn, in the user's units.
 */
final class Smoother {

    private static final double MEAN_TOLERANCE = 1e-3;
    private static final double DRAW_TOLERANCE = 0.03;

    private final Deviations series;
    private final int[][] gaps;
    private final List<GapSystem> systems;
    private final double[][] first;
    private final Innovations innovations;

    /** The readings are [value][frame], with NaN in the gaps. */
    Smoother(Detrending model, Filter autoregression, TimeGrid grid, double[][] readings) {
        series = Deviations.of(model, grid, readings);
        gaps = Arrays.stream(readings)
                .map(own -> IntStream.range(0, own.length)
                        .filter(frame -> Double.isNaN(own[frame]))
                        .toArray())
                .toArray(int[][]::new);
        systems = Arrays.stream(gaps)
                .map(own -> new GapSystem(autoregression, own, readings[0].length))
                .toList();
        first = Arrays.stream(series.deviations()).map(double[]::clone).toArray(double[][]::new);
        each((value, frame, index) -> first[value][frame] = 0);
        double[] separately = lessened(Innovations.separate(autoregression, readings.length));
        each((value, frame, index) -> first[value][frame] = separately[index]);
        innovations = Innovations.fit(model.stream(), autoregression, series.deviations(), first);
    }

    /** Takes a gap, and its place among all gaps. */
    interface Gap {
        void accept(int value, int frame, int index);
    }

    void each(Gap action) {
        for (int value = 0, index = 0; value < gaps.length; value++) {
            for (int frame : gaps[value]) {
                action.accept(value, frame, index++);
            }
        }
    }

    boolean isSilent(int value) {
        return gaps[value].length == first[value].length;
    }

    double[] mean() {
        double[] mean = lessened(innovations);
        each((value, frame, index) ->
                mean[index] = series.profile()[value][frame] + series.size()[value][frame] * mean[index]);
        return mean;
    }

    /** A draw less the mean: the fill that best explains innovations of pure noise. */
    double[] noise(Noise noise) {
        double[] drawn = solve(
                innovations,
                Arrays.stream(first)
                        .map(own -> Deviations.each(own.length, frame -> noise.next()))
                        .toArray(double[][]::new),
                DRAW_TOLERANCE);
        each((value, frame, index) -> drawn[index] *= series.size()[value][frame]);
        return drawn;
    }

    /** The deviations at the gaps that leave the least innovations, found from the first fill. */
    private double[] lessened(Innovations model) {
        double[] excess = solve(model, model.apply(first), MEAN_TOLERANCE);
        each((value, frame, index) -> excess[index] = first[value][frame] - excess[index]);
        return excess;
    }

    /** Least squares. Each value's own system is solved exactly, so the iterations only have to settle what the values share. */
    private double[] solve(Innovations model, double[][] target, double tolerance) {
        double[] precisions = model.precisions();
        double[][] spread = new double[first.length][first[0].length];
        return ConjugateGradients.solve(
                x -> {
                    each((value, frame, index) -> spread[value][frame] = x[index]);
                    return model.transposed(model.apply(spread), gaps);
                },
                residual -> {
                    double[] x = new double[residual.length];
                    each((value, frame, index) -> x[index] = residual[index] / precisions[value]);
                    for (int value = 0, at = 0; value < gaps.length; at += gaps[value++].length) {
                        systems.get(value).solve(x, at);
                    }
                    return x;
                },
                model.transposed(target, gaps),
                tolerance);
    }
}
