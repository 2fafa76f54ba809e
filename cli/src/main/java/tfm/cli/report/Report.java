package tfm.cli.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.mustachejava.DefaultMustacheFactory;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.Origin;
import tfm.core.history.TimeGrid;
import tfm.core.model.Model;
import tfm.core.score.Anomaly;
import tfm.core.score.Backtest;
import tfm.core.score.Diagnosis;
import tfm.core.score.Scores;

/**
 * Fills the page's template, which escapes every text. Of several series, the fans and the surprising frames are the first one's.
 *
 * @param warning about origins that the model may have trained on
 */
public record Report(
        Model model,
        List<Map.Entry<Path, Backtest.Card>> series,
        List<Origin> origins,
        ToLongFunction<Origin> seed,
        Backtest backtest,
        Optional<String> warning) {
    private static final int NARROW = 400;
    private static final int LISTED = 8;

    public void write(OutputStream out) throws IOException {
        Map<String, Object> page = new HashMap<>(headline());
        page.put("charts", List.of(errorByStep(), calibration(), coverageByStep()));
        page.put(
                "fans",
                new Fans(model, timeline(), seed)
                        .views(
                                origins.stream()
                                        .filter(origin -> origin.history()
                                                .equals(origins.get(0).history()))
                                        .toList(),
                                examples()));
        page.put("forecasters", table(ScoreTables.byForecaster(backtest)));
        if (!backtest.questions().isEmpty()) {
            page.put("questions", table(ScoreTables.byQuestion(backtest)));
        }
        page.put("scenarios", table(ScoreTables.byTrait(backtest)));
        page.put("members", new MemberCharts(model, timeline(), seed).views(origins));
        page.put("steps", table(ScoreTables.byStep(backtest)));
        addFindings(page);
        if (!backtest.diagnosis().anomalies().isEmpty()) {
            page.put("anomalies", anomalies());
        }
        Writer text = new OutputStreamWriter(out, UTF_8);
        new DefaultMustacheFactory("tfm/cli/report")
                .compile("page.mustache")
                .execute(text, page)
                .flush();
    }

    private Map<String, Object> headline() {
        Scores all = backtest.model().all();
        Map.Entry<String, Backtest.Card> rival = Collections.min(
                backtest.baselines().entrySet(),
                Comparator.comparingDouble(entry -> entry.getValue().all().mae()));
        List<Instant> times =
                origins.stream().map(origin -> origin.time(0)).sorted().toList();
        return Map.of(
                "stream", model.stream().name(),
                "model", model.id(),
                "file", String.valueOf(series.get(0).getKey().getFileName()),
                "origins", origins.size(),
                "from", timeline().text(times.get(0)),
                "to", timeline().text(times.get(times.size() - 1)),
                "settings",
                        Map.of(
                                "horizon",
                                settings().horizon(),
                                "members",
                                settings().members(),
                                "period",
                                Durations.format(timeline().grid().period())),
                "rival",
                        Map.of(
                                "name",
                                rival.getKey(),
                                "mae",
                                ScoreTables.number(rival.getValue().all().mae())),
                "scores",
                        Map.of(
                                "mae",
                                ScoreTables.number(all.mae()),
                                "crps",
                                ScoreTables.number(all.crps()),
                                "coverage",
                                String.format(Locale.ROOT, "%.1f%%", 100 * all.coverage()),
                                "jointGain",
                                String.format(Locale.ROOT, "%.2f", all.jointGain())));
    }

    private void addFindings(Map<String, Object> page) {
        warning.ifPresent(text -> page.put("warning", text));
        if (series.size() > 1) {
            page.put("several", Map.of("others", series.size() - 1, "scores", table(ScoreTables.bySeries(series))));
        }
        List<Part> off = model.forecaster().switchedOff();
        if (!backtest.parts().isEmpty()) {
            page.put("parts", table(ScoreTables.byPart(backtest, off)));
            Part.describeOff(off).ifPresent(text -> page.put("off", text));
        }
    }

    private Map<String, Object> errorByStep() {
        Chart chart = new Chart("Error by step (MAE)", "step", NARROW)
                .line("model", ScoreTables.MODEL, steps(), byStep(backtest.model(), Scores::mae));
        int index = 0;
        for (Map.Entry<String, Backtest.Card> baseline : backtest.baselines().entrySet()) {
            chart.line("rival rival-" + index++, baseline.getKey(), steps(), byStep(baseline.getValue(), Scores::mae));
        }
        return chart.view(stepTick(), Chart::plain);
    }

    private Map<String, Object> calibration() {
        double[] ends = {0, 100};
        return new Chart("Readings inside each band (%)", "the band's probability (%)", NARROW)
                .line("ideal", "ideal", ends, ends)
                .line(
                        "model",
                        ScoreTables.MODEL,
                        Diagnosis.BANDS.stream().mapToDouble(band -> 100 * band).toArray(),
                        Arrays.stream(backtest.diagnosis().coverages())
                                .map(share -> 100 * share)
                                .toArray())
                .view(20, Chart::plain);
    }

    private Map<String, Object> coverageByStep() {
        DoubleFunction<double[]> level =
                percent -> Arrays.stream(steps()).map(step -> percent).toArray();
        return new Chart("Readings inside the 90% band (%)", "step", NARROW)
                .band("near", "85 to 95", steps(), level.apply(85), level.apply(95))
                .line("ideal", "ideal", steps(), level.apply(90))
                .line("model", ScoreTables.MODEL, steps(), byStep(backtest.model(), scores -> 100 * scores.coverage()))
                .view(stepTick(), Chart::plain);
    }

    /** The values with the median, the largest and the smallest error. */
    private Map<Integer, String> examples() {
        double[] errors = backtest.diagnosis().errors();
        List<Integer> ranked = IntStream.range(0, errors.length)
                .filter(value -> !Double.isNaN(errors[value]))
                .boxed()
                .sorted(Comparator.comparingDouble(value -> errors[value]))
                .toList();
        Map<Integer, String> titles = new LinkedHashMap<>();
        BiConsumer<Integer, String> add = (value, kind) -> titles.putIfAbsent(
                value,
                "Element %s has %s error (MAE %s)"
                        .formatted(names().get(value), kind, ScoreTables.number(errors[value])));
        add.accept(ranked.get(ranked.size() / 2), "the median");
        add.accept(ranked.get(ranked.size() - 1), "the largest");
        add.accept(ranked.get(0), "the smallest");
        return titles;
    }

    private Map<String, Object> anomalies() {
        SortedMap<Instant, Anomaly> all = backtest.diagnosis().anomalies();
        TimeGrid grid = timeline().grid();
        long first = grid.slot(all.firstKey());
        double[] x = all.keySet().stream()
                .mapToDouble(time -> grid.slot(time) - first)
                .toArray();
        double[] ends = {0, x[x.length - 1]};
        Chart chart = timeline()
                .chart("Anomaly score")
                .band("near", "worth a look", ends, new double[] {Anomaly.ALARM, Anomaly.ALARM}, new double[] {1, 1})
                .line(
                        "model thin",
                        "each frame",
                        x,
                        all.values().stream().mapToDouble(Anomaly::score).toArray());
        List<String> names = names();
        List<Instant> worst = new ArrayList<>();
        // One line for each event: a frame is left out if a worse one lies within a horizon.
        all.keySet().stream()
                .sorted(Comparator.comparingDouble(
                        time -> -Objects.requireNonNull(all.get(time)).score()))
                .filter(time -> worst.stream()
                        .allMatch(other -> Math.abs(grid.slot(other) - grid.slot(time))
                                > settings().horizon()))
                .limit(LISTED)
                .forEachOrdered(worst::add);
        List<List<String>> rows = new ArrayList<>(List.of(List.of("most surprising", "score", "suspects")));
        for (Instant time : worst) {
            Anomaly anomaly = Objects.requireNonNull(all.get(time));
            rows.add(List.of(
                    timeline().text(time),
                    String.format(Locale.ROOT, "%.2f", anomaly.score()),
                    anomaly.suspects().stream().map(names::get).collect(Collectors.joining(", "))));
        }
        return Map.of(
                "chart",
                timeline().view(chart, first, (long) ends[1]),
                "worst",
                table(rows),
                "alarms",
                backtest.diagnosis().alarms(),
                "frames",
                backtest.diagnosis().scoredFrames());
    }

    private static Map<String, Object> table(List<List<String>> rows) {
        return Map.of(
                "header",
                rows.get(0),
                "rows",
                rows.stream().skip(1).map(cells -> Map.of("cells", cells)).toList());
    }

    private static double[] byStep(Backtest.Card card, ToDoubleFunction<Scores> score) {
        return card.steps().values().stream().mapToDouble(score).toArray();
    }

    private double[] steps() {
        return backtest.model().steps().keySet().stream()
                .mapToDouble(step -> step)
                .toArray();
    }

    private double stepTick() {
        return Math.max(1, Chart.step(settings().horizon()));
    }

    private List<String> names() {
        return model.stream().layout().columns().elements();
    }

    private ForecastSettings settings() {
        return model.stream().definition().requireForecast();
    }

    private Timeline timeline() {
        return new Timeline(
                origins.get(0).history().grid(), model.stream().definition().zone());
    }
}
