package tfm.core.score;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import tfm.core.Prefetcher;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.StepForecast;
import tfm.core.history.Origin;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;

/** The one loop that forecasts from many origins, for the gate, calibration and backtests. */
public final class Evaluation {
    /** The scores hardly depend on the number of members, and their cost does, so a fit always uses this. */
    private static final int MEMBERS = 32;

    /** Elements times solver steps over all origins: a few seconds of work, and enough for steady scores. */
    private static final int ELEMENT_STEPS = 40_000;

    private Evaluation() {}

    /** As many of the origins as are worth a whole ensemble each. */
    public static List<Origin> affordable(SignalStream stream, List<Origin> origins) {
        int steps = Math.max(1, stream.recipe(Task.FORECAST).steps());
        return Subsample.evenly(origins, Math.max(4, Math.min(128, ELEMENT_STEPS / stream.values() / steps)));
    }

    /** Told of each step that has a frame, in the order of the origins and their steps. */
    interface Outcome {
        void accept(Origin origin, int step, StepForecast stepForecast, float[] truth);
    }

    /** Empty if nothing was observed after any origin. */
    public static Optional<Scores> score(StreamDefinition definition, Forecaster forecaster, List<Origin> origins) {
        return score(origins, i -> forecaster.forecast(definition, origins.get(i), MEMBERS, i));
    }

    /** The same, which also adds up the errors of whole scenarios at their origins. */
    public static Optional<Scores> score(StreamDefinition definition, Forecaster forecaster, ScenarioErrors whole) {
        List<Origin> origins = whole.origins();
        return score(origins, i -> whole.add(i, forecaster.forecast(definition, origins.get(i), MEMBERS, i)));
    }

    private static Optional<Scores> score(List<Origin> origins, IntFunction<Scenarios> forecast) {
        Errors errors = new Errors();
        run(origins, forecast, (origin, step, stepForecast, truth) -> errors.add(stepForecast, truth));
        return errors.scores();
    }

    /** Forecasts on all cores, given the index of an origin. An interrupt cancels it. */
    static void run(List<Origin> origins, IntFunction<Scenarios> forecast, Outcome outcome) {
        int values = origins.stream()
                .flatMap(origin -> Stream.ofNullable(origin.future(0)))
                .mapToInt(frame -> frame.length)
                .findFirst()
                .orElse(1);
        Iterator<Scenarios> made = Prefetcher.of(values, origins.size(), forecast);
        for (Origin origin : origins) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the evaluation was cancelled");
            }
            Scenarios scenarios = made.next();
            for (int step = 0; step < scenarios.point().length; step++) {
                float[] truth = origin.future(step);
                if (truth != null) {
                    outcome.accept(origin, step, scenarios.at(step), truth);
                }
            }
        }
    }
}
