package tfm.core.forecast;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Origin;
import tfm.core.tensor.Tensor;

/** The one loop that holds forecasts against what happened. Only observed values count. */
public final class Evaluation {
    private static final double LOWER = 0.05;
    private static final double UPPER = 0.95;

    /** The scores hardly depend on the number of members, and their cost does, so it is always this. */
    private static final int MEMBERS = 32;

    private Evaluation() {}

    /**
     * Means over all observed values.
     *
     * @param mae of the point forecast
     * @param crps the fair ensemble CRPS, which does not favor large ensembles
     * @param coverage of the 90% band
     */
    public record Scores(double mae, double crps, double coverage) {}

    private interface Outcome {
        void accept(int step, float point, float[] sortedMembers, float truth);
    }

    /** Empty if nothing was observed after any origin. */
    public static Optional<Scores> score(StreamDefinition definition, Forecaster forecaster, List<Origin> origins) {
        DoubleSummaryStatistics mae = new DoubleSummaryStatistics();
        DoubleSummaryStatistics crps = new DoubleSummaryStatistics();
        DoubleSummaryStatistics coverage = new DoubleSummaryStatistics();
        run(definition, forecaster, origins, (step, point, sorted, truth) -> {
            mae.accept(Math.abs((double) point - truth));
            crps.accept(crps(sorted, truth));
            coverage.accept(
                    Scenarios.quantile(sorted, LOWER) <= truth && truth <= Scenarios.quantile(sorted, UPPER) ? 1 : 0);
        });
        return mae.getCount() == 0
                ? Optional.empty()
                : Optional.of(new Scores(mae.getAverage(), crps.getAverage(), coverage.getAverage()));
    }

    /** For each step, how much the members must be stretched about the point for the 90% band to cover 90%. */
    public static float[] stretchToCover(StreamDefinition definition, Forecaster forecaster, List<Origin> origins) {
        List<DoubleStream.Builder> needed = Stream.generate(DoubleStream::builder)
                .limit(definition.requireForecast().horizon())
                .toList();
        run(definition, forecaster, origins, (step, point, sorted, truth) -> {
            double share = (truth - point) / (Scenarios.quantile(sorted, truth > point ? UPPER : LOWER) - point);
            needed.get(step).add(truth == point ? 0 : share > 0 ? share : Double.POSITIVE_INFINITY);
        });
        return Tensor.floats(needed.size(), step -> {
            double[] shares = needed.get(step).build().sorted().toArray();
            return shares.length == 0 ? 1 : shares[(int) ((UPPER - LOWER) * shares.length)];
        });
    }

    /** E|X − y| − ½ E|X − X′|, over distinct pairs of members. */
    static double crps(float[] sorted, float truth) {
        int count = sorted.length;
        double miss = 0;
        double spread = 0;
        for (int i = 0; i < count; i++) {
            miss += Math.abs((double) sorted[i] - truth);
            spread += (2.0 * i + 1 - count) * sorted[i];
        }
        return miss / count - spread / (count * (count - 1.0));
    }

    private static void run(StreamDefinition definition, Forecaster forecaster, List<Origin> origins, Outcome outcome) {
        for (int i = 0; i < origins.size(); i++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the evaluation was cancelled");
            }
            Scenarios scenarios = forecaster.forecast(definition, origins.get(i), MEMBERS, i);
            for (int step = 0; step < scenarios.point().length; step++) {
                float[] truth = origins.get(i).future(step);
                for (int value = 0; truth != null && value < truth.length; value++) {
                    if (!Float.isNaN(truth[value])) {
                        outcome.accept(
                                step, scenarios.point()[step][value], scenarios.sorted(step, value), truth[value]);
                    }
                }
            }
        }
    }
}
