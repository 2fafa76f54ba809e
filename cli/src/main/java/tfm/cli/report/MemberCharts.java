package tfm.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.Origin;
import tfm.core.model.Model;

/** One value's members against what happened, from the model and from its Gaussian. They have the same noise and the same axes. */
record MemberCharts(Model model, Timeline timeline, ToLongFunction<Origin> seed) {
    private static final int MEMBERS = 12;
    private static final int WIDTH = 520;

    /** At the middle origin, for the value whose band is widest there, since the two differ most where much can happen. */
    List<Map<String, Object>> views(List<Origin> origins) {
        Origin origin = origins.get(origins.size() / 2);
        Map<String, Forecaster> kinds = new LinkedHashMap<>(Map.of("The model's", model.forecaster()));
        if (!model.switchedOff().contains(Part.FLOW)) {
            model.forecaster().upTo(Part.NETWORK).ifPresent(plain -> kinds.put("Its Gaussian's", plain));
        }
        Map<String, Scenarios> forecasts = new LinkedHashMap<>();
        kinds.forEach((name, kind) -> forecasts.put(
                name, kind.forecast(model.stream().definition(), origin, MEMBERS, seed.applyAsLong(origin))));
        float[][][] band = forecasts.values().iterator().next().quantiles(List.of(0.25, 0.75));
        int horizon = band[0].length;
        int value = IntStream.range(0, model.stream().values())
                .boxed()
                .max(Comparator.comparingDouble(i -> band[1][horizon - 1][i] - band[0][horizon - 1][i]))
                .orElseThrow();
        double[] steps = IntStream.rangeClosed(1, horizon).asDoubleStream().toArray();
        double[] all = forecasts.values().stream()
                .flatMap(one -> Arrays.stream(one.members()))
                .flatMapToDouble(path -> Arrays.stream(column(path, value)))
                .sorted()
                .toArray();
        List<Map<String, Object>> views = new ArrayList<>();
        forecasts.forEach((name, forecast) -> {
            Chart chart = new Chart(
                    "%s scenarios of element %s from %s"
                            .formatted(
                                    name,
                                    model.stream().layout().columns().elements().get(value),
                                    timeline.text(origin.time(0))),
                    "step",
                    WIDTH);
            Arrays.stream(forecast.members())
                    .forEach(path -> chart.line("model thin faint", "scenarios", steps, column(path, value)));
            views.add(chart.line(
                            "truth bold",
                            "what happened",
                            steps,
                            column(origin.future(horizon, model.stream().values()), value))
                    .spanning(all[0], all[all.length - 1])
                    .view(Math.max(1, Chart.step(Math.max(3, horizon))), Chart::plain));
        });
        return views;
    }

    private static double[] column(float[][] path, int value) {
        return Arrays.stream(path).mapToDouble(frame -> frame[value]).toArray();
    }
}
