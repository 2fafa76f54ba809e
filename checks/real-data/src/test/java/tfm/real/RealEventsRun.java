package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.linear.Tolerances;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.tensor.Tensor;

/** Forecasts during events, with the whole model and without each of its tolerances. It prints the manual's rows. */
class RealEventsRun {
    private static final int FITTED = 3000;

    @TempDir
    Path folder;

    @Test
    void everyEventIsForecastAsWellAsByTheRuleAndSparesTheOthers() throws IOException {
        List<Drafted> sets = new ArrayList<>();
        List<Executable> checks = new ArrayList<>();
        for (String name : List.of("madrid", "danube", "aqi36")) {
            sets.add(Drafted.fit(name, FITTED, 6, "--set=flow.training.iterations=400", folder));
        }
        for (Event event : Event.values()) {
            List<Event.Outcome> outcomes = sets.stream()
                    .map(data -> event.strike(data, data.model().forecaster(), FITTED))
                    .toList();
            print(event.name(), outcomes);
            checks.add(() -> assertThat(outcomes)
                    .as(event.name())
                    .allMatch(one -> one.loss() <= 1.25
                            && one.coverage() >= 0.6
                            && one.others() <= (event == Event.FLOOD ? 1.5 : 1.15)));
        }
        Map<String, Event> ablations = new TreeMap<>(Map.of(
                "change",
                Event.SPIKE,
                "unrest",
                Event.NOISE,
                "level",
                Event.FLOOD,
                "aloof",
                Event.UNIT,
                "lowest",
                Event.CLOSURE));
        ablations.forEach((name, event) -> print(
                "%s in a %s".formatted(name, event),
                sets.stream()
                        .map(data -> event.strike(data, ablated(data.model().forecaster(), name), FITTED))
                        .toList()));
        assertAll(checks);
    }

    @Test
    void aHigherFloodOnTheDanubeNeverGivesALowerForecast() throws IOException {
        Drafted danube = Drafted.fit("danube", 14_610, 7, "--set=flow.training.iterations=400", folder);
        long day = danube.history().grid().slot(Instant.parse("2002-08-13T00:00:00Z"));
        Function<Double, float[]> next = factor -> danube.model()
                .forecaster()
                .forecast(
                        danube.model().stream().definition(),
                        new Origin(
                                new MappedHistory(
                                        danube.history(),
                                        (slot, frame) -> Tensor.floats(
                                                frame.length, i -> frame[i] * (slot == day ? factor : 1))),
                                day + 1),
                        0,
                        1)
                .point()[0];
        float[] real = next.apply(1.0);

        assertThat(List.of(1.15, 1.3, 1.5, 1.75, 2.0))
                .allSatisfy(factor -> assertThat(IntStream.range(0, real.length))
                        .allSatisfy(gauge -> assertThat(next.apply(factor)[gauge])
                                .as("gauge %d times %s", gauge, factor)
                                .isGreaterThanOrEqualTo(real[gauge])));
    }

    /** Whenever a gauge passes the highest reading of the 3,000 fitted days, up to the test rows. */
    @Test
    void realRecordsOfTheDanubeAreForecastBetterThanByTheRule() throws IOException {
        Drafted danube = Drafted.fit("danube", FITTED, 6, "--set=flow.training.iterations=400", folder);
        float[][] frames = danube.history().frames().toArray(float[][]::new);
        Deciles own = new Deciles();
        Deciles rule = new Deciles();
        for (int gauge = 0; gauge < frames[0].length; gauge++) {
            int i = gauge;
            double highest = IntStream.range(0, FITTED)
                    .mapToDouble(row -> frames[row][i])
                    .max()
                    .orElseThrow();
            IntStream.range(FITTED, 14_600)
                    .filter(row -> frames[row - 1][i] > highest)
                    .forEach(row -> {
                        float[][][] quantiles = danube.model()
                                .forecaster()
                                .forecast(danube.model().stream().definition(), danube.origin(row), 0, 1)
                                .quantiles(Deciles.LEVELS);
                        IntStream.range(0, 6).forEach(step -> {
                            own.add(k -> quantiles[k][step][i], frames[row + step][i]);
                            rule.add(k -> Event.persistence(frames, row, i, step, k), frames[row + step][i]);
                        });
                    });
        }

        System.out.printf(
                "Real records: %.2f times the rule's loss, and a coverage of %.2f%n",
                own.loss() / rule.loss(), own.coverage());
        assertThat(own.loss()).isLessThan(rule.loss());
        assertThat(own.coverage()).isGreaterThan(0.6);
    }

    /** With the one of this name infinitely wide. */
    private static Tolerances without(String name, Tolerances fitted) {
        Tolerances none = Tolerances.none(fitted.aloof().length);
        Function<String, Tolerances> source = own -> own.equals(name) ? none : fitted;
        return new Tolerances(
                fitted.usualChange(),
                source.apply("change").change(),
                source.apply("unrest").unrest(),
                source.apply("level").level(),
                fitted.usualDistance(),
                source.apply("aloof").aloof(),
                source.apply("lowest").lowest());
    }

    private static void print(String name, List<Event.Outcome> outcomes) {
        System.out.println(outcomes.stream()
                .map(one -> "%.2f, %.2f, %.2f".formatted(one.loss(), one.coverage(), one.others()))
                .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
    }

    private static Forecaster ablated(FlowForecaster whole, String tolerance) {
        QuantileModel model = (QuantileModel) whole.marginals();
        Detrending detrending = model.linear().detrending();
        QuantileModel linear = new QuantileModel(
                new LinearModel(
                        detrending.with(detrending.level(), without(tolerance, detrending.tolerances())),
                        model.linear().drift()),
                model.start());
        return new FlowForecaster(
                model.network() == null ? linear : linear.with(model.network().parameters()),
                whole.calibration(),
                whole.dependence());
    }
}
