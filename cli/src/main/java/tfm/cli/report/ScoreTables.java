package tfm.cli.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tfm.core.definition.Aggregate;
import tfm.core.forecast.marginal.Part;
import tfm.core.score.AnswerScores;
import tfm.core.score.Backtest;
import tfm.core.score.ScenarioScores;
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

    /** Each forecaster's scores over all steps. A seasonal baseline and the profile have no bands. */
    public static List<List<String>> byForecaster(Backtest backtest) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(row("all steps", SCORES, Stream.empty()));
        rows.add(row(MODEL, cells(backtest.model().all(), true), Stream.empty()));
        backtest.baselines()
                .forEach((name, card) -> rows.add(row(
                        name,
                        cells(card.all(), name.equals(Backtest.LAST_VALUE) || name.equals(Backtest.LINEAR)),
                        Stream.empty())));
        return rows;
    }

    /** Empty for a single series. */
    public static List<List<String>> bySeries(List<Map.Entry<Path, Backtest.Card>> series) {
        return series.size() < 2
                ? List.of()
                : Stream.concat(
                                Stream.of(row("series", SCORES, Stream.empty())),
                                series.stream()
                                        .map(one -> row(
                                                one.getKey().toString(),
                                                cells(one.getValue().all(), true),
                                                Stream.empty())))
                        .toList();
    }

    /** The scores as each part is added, and what it changed. Empty for a model that is not made of parts. */
    public static List<List<String>> byPart(Backtest backtest, List<Part> off) {
        List<List<String>> rows = new ArrayList<>();
        Scores before = Objects.requireNonNull(backtest.baselines().get(Backtest.LAST_VALUE))
                .all();
        for (Map.Entry<Part, Backtest.Card> entry : backtest.parts().entrySet()) {
            Part part = entry.getKey();
            Scores scores = entry.getValue().all();
            String bought = part == Part.FLOW
                    ? "scenarios "
                            + change(
                                    backtest.scenarios().mean(),
                                    Objects.requireNonNull(backtest.gaussian()).mean())
                    : "MAE " + change(scores.mae(), before.mae());
            rows.add(row(
                    part.label(),
                    cells(scores, part.hasSpread()),
                    Stream.of(off.contains(part) ? "switched off" : bought)));
            before = scores;
        }
        if (!rows.isEmpty()) {
            rows.add(0, row("up to the part", SCORES, Stream.of("it bought")));
        }
        return rows;
    }

    /** The scores of whole scenarios, beside the Gaussian's if the model has one. */
    public static List<List<String>> byTrait(Backtest backtest) {
        ScenarioScores ours = backtest.scenarios();
        ScenarioScores gaussian = backtest.gaussian();
        List<List<String>> rows = new ArrayList<>();
        rows.add(row(
                "scenarios (worst: " + (ours.worst() == Aggregate.MIN ? "least)" : "greatest)"),
                List.of("CRPS", "90% coverage"),
                gaussian == null ? Stream.empty() : Stream.of("Gaussian's CRPS", "its coverage", "CRPS against it")));
        ours.traits()
                .forEach((trait, own) -> rows.add(row(
                        trait.label(),
                        List.of(number(own.crps()), share(own.coverage())),
                        Stream.ofNullable(gaussian)
                                .map(plain ->
                                        Objects.requireNonNull(plain.traits().get(trait)))
                                .flatMap(plain -> Stream.of(
                                        number(plain.crps()),
                                        share(plain.coverage()),
                                        change(own.crps(), plain.crps()))))));
        return rows;
    }

    /** Empty if no question has an answer to score. */
    public static List<List<String>> byQuestion(Backtest backtest) {
        List<List<String>> rows = new ArrayList<>();
        backtest.questions().forEach((name, scores) -> {
            AnswerScores.Events events = scores.events();
            rows.add(row(
                    name,
                    List.of(Long.toString(scores.answers()), number(scores.mae()), share(scores.coverage())),
                    events == null
                            ? Stream.of("-", "-", "-", "-")
                            : DoubleStream.of(
                                            events.probability(),
                                            events.frequency(),
                                            events.brier(),
                                            events.skill().orElse(Double.NaN))
                                    .mapToObj(ScoreTables::share)));
        });
        if (!rows.isEmpty()) {
            rows.add(
                    0,
                    List.of(
                            "question",
                            "answers",
                            "MAE",
                            "90% coverage",
                            "mean probability",
                            "frequency",
                            "Brier score",
                            "Brier skill"));
        }
        return rows;
    }

    private static String change(double score, double before) {
        return String.format(Locale.ROOT, "%+.1f%%", score == before ? 0 : 100 * (score / before - 1));
    }

    private static String share(double value) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%.3f", value);
    }

    /** With four significant digits. */
    static String number(double value) {
        return String.format(Locale.ROOT, "%.4g", value);
    }

    private static List<String> cells(Scores scores, boolean hasBands) {

        return List.of(
                number(scores.mae()),
                number(scores.rmse()),
                number(scores.crps()),
                share(hasBands ? scores.coverage() : Double.NaN),
                share(hasBands ? scores.jointGain() : Double.NaN));
    }

    private static List<String> row(String name, List<String> cells, Stream<String> more) {
        return Stream.of(Stream.of(name), cells.stream(), more)
                .flatMap(part -> part)
                .toList();
    }
}
