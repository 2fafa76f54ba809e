package tfm.learning.forecast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import tfm.core.Prefetcher;
import tfm.core.domain.GapFiller;
import tfm.core.flow.Noise;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.ScenarioCondition;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * What followed one origin, as {@code Φ⁻¹(F(reading))} under its forecast.
 *
 * @param scores as [value, 1, step]
 * @param condition what the flow sees of that forecast
 */
record OriginScores(Tensor scores, ScenarioCondition condition) {
    /** Fewer gaps than this share are not worth drawing given the other scores. */
    private static final double FEW_GAPS = 0.01;

    private static final double GAP_TOLERANCE = 0.1;

    /** The origins are cut into about so many runs, each of which has one thread and one memo. */
    private static final int RUNS = 8;

    /**
     * Of origins in the order of time. A first Gaussian draws what the readings leave open: a gap's score, and the place within a tie. Independent
     * numbers there would teach the flow to zigzag.
     */
    static List<OriginScores> of(
            SignalStream stream,
            BiFunction<Origin, TrialMemo, Marginals> forecast,
            List<Origin> origins,
            @Nullable Gaussian first) {
        int horizon = stream.definition().requireForecast().horizon();
        List<int[]> runs = Subsample.stretches(origins.size(), 1 + origins.size() / RUNS);
        return Prefetcher.of(stream.values(), runs.size(), run -> {
                    Map<History, TrialMemo> memos = new HashMap<>();
                    return Arrays.stream(runs.get(run))
                            .mapToObj(i -> {
                                Origin origin = origins.get(i);
                                TrialMemo memo =
                                        memos.computeIfAbsent(origin.history(), series -> new TrialMemo(horizon));
                                return of(origin, forecast.apply(origin, memo), first, new Noise(i));
                            })
                            .toList();
                })
                .toList()
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** As [value, origin, step]. */
    static Tensor stacked(List<OriginScores> origins) {
        return Tensor.stacked(
                origins.stream().map(OriginScores::scores).toList(),
                origins.get(0).condition.values());
    }

    private static OriginScores of(Origin origin, Marginals marginals, @Nullable Gaussian first, Noise noise) {
        int horizon = marginals.steps().length;
        int values = marginals.knots().elements();
        float[][][] drawn = first == null ? new float[1][horizon][values] : first.draw(1, noise);
        float[][] scores = marginals.scores(origin.future(horizon, values), drawn[0]);
        long gaps = Arrays.stream(scores)
                .mapToLong(frame -> GapFiller.gaps(frame).length)
                .sum();
        if (first != null && gaps > FEW_GAPS * horizon * values) {
            first.condition(drawn, scores, GAP_TOLERANCE);
        }
        return new OriginScores(
                Tensor.of(
                        values,
                        1,
                        horizon,
                        i -> (Float.isNaN(scores[i % horizon][i / horizon]) ? drawn[0] : scores)
                                [i % horizon][i / horizon]),
                ScenarioCondition.of(origin, marginals));
    }
}
