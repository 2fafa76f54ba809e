package tfm.cli.report;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.model.Model;

/** Fan charts of a few values: forecasts that follow each other without overlap, under what happened. */
record Fans(Model model, Timeline timeline, ToLongFunction<Origin> seed) {
    private static final int MOST_FORECASTS = 24;
    private static final int MOST_STEPS = 300;
    private static final List<Double> LEVELS = List.of(0.05, 0.25, 0.75, 0.95);

    /** From the first origin on, for the values with these titles. */
    List<Map<String, Object>> views(List<Origin> origins, Map<Integer, String> titles) {
        StreamDefinition definition = model.stream().definition();
        int horizon = definition.requireForecast().horizon();
        Origin first = origins.get(0);
        long covered = origins.get(origins.size() - 1).slot() - first.slot();
        int count = (int) Math.min(1 + covered / horizon, Math.max(1, Math.min(MOST_FORECASTS, MOST_STEPS / horizon)));
        Map<Integer, Chart> charts = new LinkedHashMap<>();
        titles.forEach((value, title) -> charts.put(value, timeline.chart(title)));
        for (int i = 0; i < count; i++) {
            int offset = i * horizon;
            Origin origin = new Origin(first.history(), first.slot() + offset);
            Scenarios scenarios = model.forecaster().forecast(definition, origin, seed.applyAsLong(origin));
            float[][][] quantiles = scenarios.quantiles(LEVELS);
            // Each fan reaches half a step beyond its ends, so that neighbors touch and a single step has a width.
            double[] x = IntStream.rangeClosed(-1, horizon)
                    .mapToDouble(step -> offset + Math.max(-0.5, Math.min(horizon - 0.5, step)))
                    .toArray();
            charts.forEach((value, chart) -> chart.band(
                            "outer", "90% band", x, column(quantiles[0], value), column(quantiles[3], value))
                    .band("inner", "50% band", x, column(quantiles[1], value), column(quantiles[2], value))
                    .line("model", "point forecast", x, column(scenarios.point(), value)));
        }
        double[] x = IntStream.range(-horizon, count * horizon).asDoubleStream().toArray();
        charts.forEach((value, chart) -> chart.line(
                "truth",
                "what happened",
                x,
                Arrays.stream(x).map(step -> reading(first, (int) step, value)).toArray()));
        return charts.values().stream()
                .map(chart -> timeline.view(chart, first.slot(), (long) count * horizon))
                .toList();
    }

    /** With the first and the last step twice. */
    private static double[] column(float[][] steps, int value) {
        return IntStream.rangeClosed(-1, steps.length)
                .mapToDouble(step -> steps[Math.max(0, Math.min(steps.length - 1, step))][value])
                .toArray();
    }

    private static double reading(Origin origin, int step, int value) {
        float[] frame = origin.history().frame(origin.slot() + step);
        return frame == null ? Double.NaN : frame[value];
    }
}
