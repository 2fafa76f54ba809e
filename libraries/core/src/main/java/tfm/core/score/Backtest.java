package tfm.core.score;

import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.SeasonalBaseline;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/**
 * A forecaster's record on past frames, beside that of simpler forecasts.
 *
 * @param model over all series together, as the baselines and the parts are
 * @param baselines by name: {@code last-value}, {@code seasonal-1d} and so on for each season, and for a forecaster that has
 *     such parts {@code profile} and {@code linear}
 * @param parts the forecaster up to each of its parts, if it has any
 * @param series the model's card for each history that has a reading to score, in the order of the origins
 * @param scenarios the scores of its whole members
 * @param gaussian the same with its flow switched off; null if it is not made of parts
 * @param questions the scores of its answers, by name
 */
public record Backtest(
        Card model,
        Map<String, Card> baselines,
        Map<Part, Card> parts,
        Map<History, Card> series,
        ScenarioScores scenarios,
        @Nullable ScenarioScores gaussian,
        Map<String, AnswerScores> questions,
        Diagnosis diagnosis) {
    /** The name of the baseline that repeats the last value. */
    public static final String LAST_VALUE = "last-value";

    /** The name of the baseline of the profile and the linear drift. */
    public static final String LINEAR = "linear";

    /** Of the work, when the forecaster is a fitted one. */
    private static final double MODEL_SHARE = 0.5;

    /** Enough to score a forecast without spread. */
    private static final int FEWEST_MEMBERS = 2;

    /**
     * One forecaster's scores.
     *
     * @param steps by step, counted from 1; one at which nothing was observed is absent
     */
    public record Card(Scores all, SortedMap<Integer, Scores> steps) {
        /** From each series' errors by step. Empty if nothing was observed. */
        private static Optional<Card> of(Collection<List<Errors>> series) {
            SortedMap<Integer, Scores> steps = new TreeMap<>();
            IntStream.range(0, series.stream().mapToInt(List::size).max().orElse(0))
                    .forEach(step -> Errors.of(series.stream()
                                    .map(errors -> errors.get(step))
                                    .toList())
                            .scores()
                            .ifPresent(scores -> steps.put(step + 1, scores)));
            return Errors.of(series.stream().flatMap(List::stream).toList())
                    .scores()
                    .map(all -> new Card(all, steps));
        }
    }

    /** The origins come series by series, each ascending. */
    public static Backtest run(
            SignalStream stream,
            Forecaster forecaster,
            List<Origin> origins,
            ToLongFunction<Origin> seed,
            Progress progress) {
        ForecastSettings settings = stream.definition().requireForecast();
        Map<Origin, Origin> given = new HashMap<>();
        origins.forEach(origin -> given.put(origin.readings(stream.definition(), stream.values()), origin));
        Trial trial = new Trial(
                stream.definition(),
                origins.stream()
                        .map(origin -> origin.readings(stream.definition(), stream.values()))
                        .toList(),
                origin -> seed.applyAsLong(given.get(origin)));
        Diagnosis diagnosis = new Diagnosis(stream, forecaster);
        ScenarioErrors whole = new ScenarioErrors(stream, trial.origins);
        Map<History, List<Errors>> errors =
                trial.errors(forecaster, settings.members(), whole, diagnosis::add, progress.part(0, MODEL_SHARE));
        Card model = card(errors);
        Map<History, Card> series = new LinkedHashMap<>();
        errors.forEach((history, own) -> Card.of(List.of(own)).ifPresent(card -> series.put(history, card)));

        ScenarioErrors gaussian =
                forecaster.switchedOff().contains(Part.FLOW) ? whole : new ScenarioErrors(stream, trial.origins);
        Map<Part, Card> parts = trial.parts(forecaster, model, gaussian, progress.part(MODEL_SHARE, 0.8));
        Map<String, Card> baselines = new LinkedHashMap<>();
        baselines.put(LAST_VALUE, trial.card(new Baseline(stream), settings.members(), null, progress.part(0.8, 0.9)));
        for (Duration season : Objects.requireNonNullElse(settings.seasons(), forecaster.seasons())) {
            baselines.put(
                    "seasonal-" + Durations.format(season),
                    trial.card(new SeasonalBaseline(stream, season), FEWEST_MEMBERS, null, Progress.SILENT));
        }
        Optional.ofNullable(parts.get(Part.PROFILE)).ifPresent(card -> baselines.put(Part.PROFILE.label(), card));
        Optional.ofNullable(parts.get(Part.ACROSS)).ifPresent(card -> baselines.put(LINEAR, card));
        return new Backtest(
                model,
                baselines,
                parts,
                series,
                whole.scores(),
                parts.isEmpty() ? null : gaussian.scores(),
                AnswerScores.of(stream, forecaster, trial.origins, trial.seed, progress.part(0.9, 1)),
                diagnosis);
    }

    private static Card card(Map<History, List<Errors>> errors) {
        return Card.of(errors.values())
                .orElseThrow(() ->
                        new InputException("no reading follows any of the origins, so there is nothing to score"));
    }

    private record Trial(StreamDefinition definition, List<Origin> origins, ToLongFunction<Origin> seed) {
        /** From the whole model back, so that a card serves also for the part before one that is switched off. */
        Map<Part, Card> parts(Forecaster forecaster, Card whole, ScenarioErrors gaussian, Progress progress) {
            Map<Part, Card> cards = new EnumMap<>(Part.class);
            List<Part> parts = Part.of(definition);
            Card card = whole;
            for (int index = parts.size() - 1; index >= 0; index--) {
                Part part = parts.get(index);
                Optional<Forecaster> partial = forecaster.upTo(part);
                if (partial.isEmpty()) {
                    return Map.of();
                }
                if (part != Part.FLOW
                        && !(part.hasSpread() && forecaster.switchedOff().contains(parts.get(index + 1)))) {
                    double done = (parts.size() - 2.0 - index) / (parts.size() - 1);
                    card = card(
                            partial.get(),
                            part.hasSpread() ? definition.requireForecast().members() : FEWEST_MEMBERS,
                            part == Part.NETWORK ? gaussian : null,
                            progress.part(done, done + 1.0 / (parts.size() - 1)));
                }
                cards.put(part, card);
            }
            return cards;
        }

        Card card(Forecaster forecaster, int members, @Nullable ScenarioErrors whole, Progress progress) {
            return Backtest.card(
                    errors(forecaster, members, whole, (origin, step, stepForecast, truth) -> {}, progress));
        }

        /** For each series and step.  It can also add up the errors of whole scenarios. */
        Map<History, List<Errors>> errors(
                Forecaster forecaster,
                int members,
                @Nullable ScenarioErrors whole,
                Evaluation.Outcome watcher,
                Progress progress) {
            Map<History, List<Errors>> errors = new LinkedHashMap<>();
            Set<Origin> done = new HashSet<>();
            Evaluation.run(
                    origins,
                    i -> {
                        Scenarios forecast = forecaster.forecast(
                                definition, origins.get(i), members, seed.applyAsLong(origins.get(i)));
                        return whole == null ? forecast : whole.add(i, forecast);
                    },
                    (origin, step, stepForecast, truth) -> {
                        errors.computeIfAbsent(
                                        origin.history(),
                                        history -> Stream.generate(Errors::new)
                                                .limit(definition
                                                        .requireForecast()
                                                        .horizon())
                                                .toList())
                                .get(step)
                                .add(stepForecast, truth);
                        watcher.accept(origin, step, stepForecast, truth);
                        if (done.add(origin)) {
                            progress.report(
                                    (double) done.size() / origins.size(),
                                    origin.time(0).toString());
                        }
                    });
            return errors;
        }
    }
}
