package tfm.core.score;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.SeasonalBaseline;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/**
 * A forecaster's record on past frames, beside that of the trivial forecasts.
 *
 * @param baselines by name: {@code last-value}, and {@code seasonal-1d} and so on for each season
 */
public record Backtest(Card model, Map<String, Card> baselines, Diagnosis diagnosis) {
    /** The name of the baseline that repeats the last value. */
    public static final String LAST_VALUE = "last-value";

    /** Of the work, when the forecaster is a fitted one. */
    private static final double MODEL_SHARE = 0.85;

    /**
     * One forecaster's scores.
     *
     * @param steps by step, counted from 1; one at which nothing was observed is absent
     */
    public record Card(Scores all, SortedMap<Integer, Scores> steps) {}

    /** The origins are of one series, ascending. */
    public static Backtest run(
            SignalStream stream,
            Forecaster forecaster,
            List<Origin> origins,
            ToLongFunction<Origin> seed,
            Progress progress) {
        Map<String, Forecaster> rivals = new LinkedHashMap<>(Map.of(LAST_VALUE, new Baseline(stream)));
        for (Duration season : stream.definition().requireForecast().seasons()) {
            rivals.put("seasonal-" + Durations.format(season), new SeasonalBaseline(stream, season));
        }
        Trial trial = new Trial(stream.definition(), origins, seed);
        Diagnosis diagnosis = new Diagnosis(stream);
        Card model = trial.of(forecaster, diagnosis::add, progress.part(0, MODEL_SHARE));
        Map<String, Card> baselines = new LinkedHashMap<>();
        double share = (1 - MODEL_SHARE) / rivals.size();
        rivals.forEach((name, rival) -> {
            double from = MODEL_SHARE + share * baselines.size();
            baselines.put(
                    name, trial.of(rival, (origin, step, outlook, truth) -> {}, progress.part(from, from + share)));
        });
        return new Backtest(model, baselines, diagnosis);
    }

    private record Trial(StreamDefinition definition, List<Origin> origins, ToLongFunction<Origin> seed) {
        Card of(Forecaster forecaster, Evaluation.Outcome watcher, Progress progress) {
            List<Errors> errors = Stream.generate(Errors::new)
                    .limit(definition.requireForecast().horizon())
                    .toList();
            long first = origins.get(0).slot();
            long span = origins.get(origins.size() - 1).slot() - first + 1;
            Evaluation.run(
                    origins,
                    i -> forecaster.forecast(definition, origins.get(i), seed.applyAsLong(origins.get(i))),
                    (origin, step, outlook, truth) -> {
                        errors.get(step).add(outlook, truth);
                        watcher.accept(origin, step, outlook, truth);
                        progress.report(
                                (origin.slot() - first + 1.0) / span,
                                origin.time(0).toString());
                    });
            SortedMap<Integer, Scores> steps = new TreeMap<>();
            IntStream.range(0, errors.size())
                    .forEach(step -> errors.get(step).scores().ifPresent(scores -> steps.put(step + 1, scores)));
            return new Card(
                    Errors.of(errors)
                            .scores()
                            .orElseThrow(() -> new InputException(
                                    "no reading follows any of the origins, so there is nothing to score")),
                    steps);
        }
    }
}
