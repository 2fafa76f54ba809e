package tfm.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import tfm.core.score.Backtest;
import tfm.core.score.Scores;

/** A backtest's scores as rows of text, the first of which is the header. */
public final class ScoreTables {
    static final String MODEL = "model";

    private static final List<String> SCORES = List.of("MAE", "RMSE", "CRPS", "90% coverage", "joint gain");

    private ScoreTables() {}

    /** The model's scores at each step, and the baselines' MAE. */
    public static List<List<String>> byStep(Backtest backtest) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(row("step", SCORES, backtest.baselines().keySet().stream().map(name -> name + " MAE")));
        backtest.model()
                .steps()
                .forEach((step, scores) -> rows.add(row(
                        step.toString(),
                        cells(scores, true),
                        backtest.baselines().values().stream()
                                .map(card -> number(
                                        Objects.requireNonNull(card.steps().get(step))
                                                .mae())))));
        return rows;
    }

    /** Each forecaster's scores over all steps. A seasonal baseline has no bands. */
    public static List<List<String>> byForecaster(Backtest backtest) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(row("all steps", SCORES, Stream.empty()));
        rows.add(row(MODEL, cells(backtest.model().all(), true), Stream.empty()));
        backtest.baselines()
                .forEach((name, card) ->
                        rows.add(row(name, cells(card.all(), name.equals(Backtest.LAST_VALUE)), Stream.empty())));
        return rows;
    }

    /** With four significant digits. */
    static String number(double value) {
        return String.format(Locale.ROOT, "%.4g", value);
    }

    private static List<String> cells(Scores scores, boolean hasBands) {
        DoubleFunction<String> share = value -> hasBands ? String.format(Locale.ROOT, "%.3f", value) : "-";
        return List.of(
                number(scores.mae()),
                number(scores.rmse()),
                number(scores.crps()),
                share.apply(scores.coverage()),
                share.apply(scores.jointGain()));
    }

    private static List<String> row(String name, List<String> cells, Stream<String> more) {
        return Stream.of(Stream.of(name), cells.stream(), more)
                .flatMap(part -> part)
                .toList();
    }
}
