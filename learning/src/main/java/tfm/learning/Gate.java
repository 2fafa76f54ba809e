package tfm.learning;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Evaluation;
import tfm.core.forecast.Forecaster;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;

/** Decides whether a new model replaces the serving one: it must have the lower CRPS on frames new to both. */
public final class Gate {
    /** Elements times solver steps over all origins: a few seconds of work, and enough for steady scores. */
    private static final int ELEMENT_STEPS = 40_000;

    private Gate() {}

    /**
     * Both sides' scores on the same origins.
     *
     * @param rival the id of the serving model, or of the baseline
     */
    public record Verdict(Evaluation.Scores candidate, String rival, Evaluation.Scores rivalScores) {
        public boolean accepted() {
            return candidate.crps() < rivalScores.crps();
        }

        public String summary() {
            return String.format(
                    Locale.ROOT,
                    "CRPS %.4g and MAE %.4g, against %.4g and %.4g for %s",
                    candidate.crps(),
                    candidate.mae(),
                    rivalScores.crps(),
                    rivalScores.mae(),
                    rival);
        }
    }

    /** Empty if no held-out reading is new to the serving model, so that there is nothing fair to judge on. */
    public static Optional<Verdict> judge(SignalStream stream, Model candidate, @Nullable Model serving, Split split) {
        return compare(
                stream,
                candidate,
                serving,
                split.heldOut().entrySet().stream()
                        .flatMap(series -> series.getValue().stream()
                                .filter(origin ->
                                        serving == null || !serving.seen().covers(series.getKey(), origin.time(0))))
                        .toList());
    }

    /** A model beside the baseline on its own validation origins, for a fit that held nothing out. */
    public static Optional<Verdict> validate(Model model, Split split) {
        return compare(model.stream(), model, null, split.validation());
    }

    private static Optional<Verdict> compare(
            SignalStream stream, Model candidate, @Nullable Model serving, List<Origin> fair) {
        List<Origin> origins = affordable(stream, fair);

        Forecaster rival = serving == null ? new Baseline(stream) : serving.forecaster();
        String rivalId = serving == null ? Baseline.ID : serving.id();
        return Evaluation.score(stream.definition(), candidate.forecaster(), origins)
                .flatMap(ours -> Evaluation.score(stream.definition(), rival, origins)
                        .map(theirs -> new Verdict(ours, rivalId, theirs)));
    }

    /** As many of the origins as are worth a whole ensemble each. */
    static List<Origin> affordable(SignalStream stream, List<Origin> origins) {
        return Split.thinned(
                origins,
                Math.max(
                        4,
                        Math.min(
                                128,
                                ELEMENT_STEPS
                                        / stream.elements()
                                        / stream.forecastRecipe().steps())));
    }
}
