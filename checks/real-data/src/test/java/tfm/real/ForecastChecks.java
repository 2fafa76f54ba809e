package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import tfm.core.Progress;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Edge;
import tfm.core.domain.Graph;
import tfm.core.domain.Layout;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.StandIn;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Backtest;
import tfm.core.score.Evaluation;
import tfm.core.score.Scores;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.io.StreamFiles;
import tfm.learning.Learner;
import tfm.learning.Split;

/**
 * Fits a forecaster to a public data set, and holds it and its uses to their bounds. One that is missed does not hide the others.
 *
 * @param steps of a short, repeatable fit; null for the set's whole budget, after which every origin is scored and the manual's rows are printed
 */
record ForecastChecks(ForecastData data, Integer steps, Path folder) {
    private static final int QUICK_ORIGINS = 160;

    /** The most that each score may be. The last is the MAE as a share of that of the same model without its network. */
    void assertWithin(double mae, double crps, double jointGain, double shareOfLinear) throws IOException {
        Model model = data.fit(folder.resolve("model"), effort());
        List<Origin> origins = data.origins(model.stream(), isWhole() ? Integer.MAX_VALUE : QUICK_ORIGINS);
        StreamDefinition definition = model.stream().definition();
        Scores scores = isWhole()
                ? report(data, model, origins)
                : Evaluation.score(definition, model.forecaster(), origins).orElseThrow();
        double linear = linearError(model, origins);
        System.out.printf("%s: %s, and the MAE %.4g without the network%n", data.label(), scores, linear);

        List<Executable> checks = new ArrayList<>(List.of(
                () -> assertThat(scores.mae()).as("MAE").isLessThanOrEqualTo(mae),
                () -> assertThat(scores.crps()).as("CRPS").isLessThanOrEqualTo(crps),
                () -> assertThat(scores.mae() / linear)
                        .as("the network's share of the linear MAE")
                        .isLessThanOrEqualTo(shareOfLinear),
                // Most of its counts are 0, which every band holds.
                () -> assertThat(scores.coverage())
                        .as("coverage")
                        .isBetween(0.86, data == ForecastData.MONTEVIDEO ? 1 : 0.94),
                () -> assertThat(scores.jointGain()).as("joint gain").isLessThanOrEqualTo(jointGain)));
        if (definition.counts()) {
            checks.add(() -> assertTotals(data, model, origins));
        }
        ScenarioChecks whole = ScenarioChecks.of(data.label(), model, origins);
        // On the few origins of a short run, the total moves by some percent from one fit to the next.
        checks.add(() -> whole.assertNoHarm(isWhole() ? 0.02 : 0.05));
        if (data == ForecastData.LOS_LOOP) {
            checks.add(whole::assertTheFlowPays);
        }
        if (data == ForecastData.LOS_LOOP && isWhole()) {
            checks.add(whole::assertFreewayScores);
        }
        checks.addAll(uses(model, origins, scores));
        assertAll(data.label(), checks);
    }

    private List<Executable> uses(Model model, List<Origin> origins, Scores scores) {
        RealUses uses = new RealUses(model, origins, isWhole());
        return switch (data) {
            case HANGZHOU -> List.of(() -> assertOutlastsANewStation(model, origins));
            case MONTEVIDEO -> List.of(uses::assertChancesOfBoardings);
            case FREMONT -> List.of(uses::assertAWeekAhead, () -> assertTheWeatherPays(origins, scores));
            case ABIDE -> List.of(uses::assertScans, uses::assertConnectivity);
            case LOS_LOOP -> List.of(uses::assertCorridors, uses::assertWhatIf);
            case PEMS08 ->
                List.of(
                        () -> assertOutlastsSilence(
                                model, (ArrayHistory) origins.get(0).history()),
                        uses::assertFills);
            case OCEAN_COARSE, FMRI -> List.of();
        };
    }

    private boolean isWhole() {
        return steps == null;
    }

    private String effort() {
        return isWhole() ? "--budget=" + data.budget() : "--set=flow.training.iterations=" + steps;
    }

    private static double linearError(Model model, List<Origin> origins) {
        Forecaster linear = model.forecaster().upTo(Part.ACROSS).orElseThrow();
        return Evaluation.score(model.stream().definition(), linear, origins)
                .orElseThrow()
                .mae();
    }

    private static Scores report(ForecastData data, Model model, List<Origin> origins) throws IOException {
        Backtest backtest = Backtest.run(model.stream(), model.forecaster(), origins, Origin::slot, Progress.SILENT);
        Split split = data.split(model.stream());
        long began = System.nanoTime();
        Learner.linearForecaster(model.stream(), split);
        Scores all = backtest.model().all();
        Function<Part, Scores> upTo = part -> backtest.parts().get(part).all();
        System.out.printf(
                "| %s | %s | %.4g | %.4g | %.3f | %.3f | %.4g | %.4g | %.4g | %.0f s |%n",
                data.label(),
                data.budget(),
                all.mae(),
                all.crps(),
                all.coverage(),
                all.jointGain(),
                backtest.baselines().get(Backtest.LAST_VALUE).all().mae(),
                upTo.apply(Part.PROFILE).mae(),
                upTo.apply(Part.ACROSS).mae(),
                (System.nanoTime() - began) / 1e9);
        BiFunction<Part, Double, String> cell =
                (part, score) -> model.forecaster().switchedOff().contains(part) ? "off" : "%.4g".formatted(score);
        System.out.printf(
                "| %s | %s | %.3f | %s |%n%d alarms in %d frames%n",
                data.label(),
                Stream.of(Part.AUTOREGRESSION, Part.MODES, Part.ACROSS, Part.NETWORK)
                        .map(part -> cell.apply(part, upTo.apply(part).mae()))
                        .collect(Collectors.joining(" | ")),
                upTo.apply(Part.NETWORK).jointGain(),
                cell.apply(Part.FLOW, all.jointGain()),
                backtest.diagnosis().alarms(),
                backtest.diagnosis().scoredFrames());
        return all;
    }

    /** The weather is withheld once from the origin on, and once altogether. */
    private void assertTheWeatherPays(List<Origin> origins, Scores without) throws IOException {
        Path file = RealData.file("fremont/weather.csv");
        Model model = ForecastData.FREMONT.fit(
                folder.resolve("weather"), "--covariates=" + file, "--set=covariates=[rain, tmax, snow]", effort());
        History known = ((ArrayHistory) origins.get(0).history())
                .with(StreamFiles.covariates(model.stream(), file, note -> {}));
        double[] errors = Stream.<BiPredicate<Origin, Long>>of(
                        (origin, slot) -> true, (origin, slot) -> slot < origin.slot(), (origin, slot) -> false)
                .mapToDouble(shown -> Evaluation.score(
                                model.stream().definition(),
                                model.forecaster(),
                                origins.stream()
                                        .map(origin -> new Origin(
                                                new MappedHistory(
                                                        known,
                                                        (slot, frame) -> frame,
                                                        slot -> shown.test(origin, slot)),
                                                origin.slot()))
                                        .toList())
                        .orElseThrow()
                        .mae())
                .toArray();
        System.out.println(
                "fremont: the MAE with the weather, with its past alone, and without it " + Arrays.toString(errors));
        assertThat(errors[0]).isLessThan(12.3);
        assertThat(Math.max(errors[1], errors[2])).isLessThan(1.05 * without.mae());
    }

    /** The night is from 1:00 to 4:00. The metro has no reading then. */
    private static void assertTotals(ForecastData data, Model model, List<Origin> origins) {
        StreamDefinition definition = model.stream().definition();
        double[] made = new double[2];
        double[] real = new double[2];
        DoubleSummaryStatistics unread = new DoubleSummaryStatistics();
        for (Origin origin : origins) {
            Scenarios forecast = model.forecaster().forecast(definition, origin, origin.slot());
            assertThat(Arrays.stream(forecast.members()).flatMap(Arrays::stream))
                    .allMatch(frame -> IntStream.range(0, frame.length).allMatch(i -> frame[i] % 1 == 0));
            for (int step = 0; step < forecast.point().length; step++) {
                int hour = origin.time(step).atZone(definition.zone()).getHour();
                int night = hour >= 1 && hour < 4 ? 1 : 0;
                float[] truth = origin.future(step);
                for (int i = 0; truth != null && i < truth.length; i++) {
                    if (Float.isNaN(truth[i])) {
                        unread.accept(forecast.point()[step][i]);
                        continue;
                    }
                    real[night] += truth[i];
                    for (float[][] member : forecast.members()) {
                        made[night] += member[step][i] / 32.0;
                    }
                }
            }
        }
        double ratio = (made[0] + made[1]) / (real[0] + real[1]);
        System.out.printf(
                "%s: members' total x%.3f, at night x%.2f; %.1f where nothing was read%n",
                data.label(), ratio, made[1] / real[1], unread.getAverage());
        assertThat(ratio).isBetween(0.93, 1.07);
        if (data == ForecastData.MONTEVIDEO) {
            assertThat(made[1] / real[1]).isBetween(1 / 1.5, 1.5);
        } else if (data == ForecastData.HANGZHOU) {
            // A station has about 400 entries in half an hour of the day.
            assertThat(unread.getAverage()).isLessThan(30);
        }
    }

    /** The new station is joined to the last one, and has its readings. */
    private static void assertOutlastsANewStation(Model model, List<Origin> origins) {
        SignalStream before = model.stream();
        int count = before.values();
        Layout layout = new Layout(Stream.concat(before.layout().elements().stream(), Stream.of("new"))
                .toList());
        SignalStream after = SignalStream.of(
                before.definition(),
                new Domain(
                        layout,
                        true,
                        Graph.ofEdges(
                                        layout,
                                        List.of(new Edge(count - 1, count, 1)),
                                        DomainSettings.Weights.NONE,
                                        note -> {})
                                .laplacian(true)));
        Forecaster standIn = new StandIn(after, before, model.forecaster(), Set.of());
        List<Origin> grown = origins.stream()
                .map(origin -> new Origin(
                        new MappedHistory(
                                origin.history(),
                                (slot, frame) -> Tensor.floats(
                                        count + 1,
                                        i -> i < count
                                                ? frame[i]
                                                : slot < origins.get(0).slot() ? Float.NaN : frame[count - 1])),
                        origin.slot()))
                .toList();

        double[] kept = Backtest.run(after, standIn, grown, Origin::slot, Progress.SILENT)
                .diagnosis()
                .errors();

        assertThat(Arrays.stream(kept, 0, count).average().orElseThrow())
                .isLessThan(1.05
                        * Evaluation.score(before.definition(), model.forecaster(), origins)
                                .orElseThrow()
                                .mae());
        assertThat(kept[count]).isLessThan(1.2 * kept[count - 1]);
    }

    /** At each origin another random fifth has no reading in the context. */
    private static void assertOutlastsSilence(Model model, ArrayHistory history) {
        SplittableRandom random = new SplittableRandom(1);
        double[] errors = new double[2];
        double[] widths = new double[2];
        for (long slot = 14_284; slot < 17_845; slot += 41) {
            Set<Integer> silent =
                    random.ints(0, 170).distinct().limit(34).boxed().collect(Collectors.toSet());
            float[][] frames = history.frames().toArray(float[][]::new);
            for (int row = (int) slot - 12; row < slot; row++) {
                float[] whole = frames[row];
                frames[row] = Tensor.floats(170, i -> silent.contains(i) ? Float.NaN : whole[i]);
            }
            List<History> both = List.of(history, ArrayHistory.of(history.grid(), frames));
            for (int side = 0; side < 2; side++) {
                Origin origin = new Origin(both.get(side), slot);
                Scenarios scenarios = model.forecaster().forecast(model.stream().definition(), origin, 1);
                float[][][] band = scenarios.quantiles(List.of(0.05, 0.95));
                for (int cell = 0; cell < 12 * 170; cell++) {
                    int step = cell / 170;
                    int sensor = cell % 170;
                    float error = Math.abs(scenarios.point()[step][sensor] - origin.future(step)[sensor]);
                    errors[side] += silent.contains(sensor) || Float.isNaN(error) ? 0 : error;
                    widths[side] += silent.contains(sensor) ? band[1][step][sensor] - band[0][step][sensor] : 0;
                }
            }
        }
        System.out.printf(
                "pems08 with a fifth silent: the others' MAE x%.4f, their own bands x%.2f%n",
                errors[1] / errors[0], widths[1] / widths[0]);
        assertThat(errors[1]).isLessThan(1.05 * errors[0]);
        assertThat(widths[1]).isGreaterThan(1.1 * widths[0]);
    }
}
