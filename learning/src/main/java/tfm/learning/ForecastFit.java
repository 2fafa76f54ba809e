package tfm.learning;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import tfm.core.Progress;
import tfm.core.definition.Task;
import tfm.core.forecast.Encoder;
import tfm.core.forecast.Evaluation;
import tfm.core.forecast.Features;
import tfm.core.forecast.FlowForecaster;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;

/** Fits the encoder, then the flow on its errors, and then calibrates the spread on the validation origins. */
final class ForecastFit {
    /** Where the encoder ends, as a share of the training. A search for κ takes its share from the encoder. */
    private static final double ENCODER_END = 0.75;

    private static final double SEARCH_SHARE = 0.25;

    /** More passes than this over the training origins only memorize them, so a short series is fitted quickly. */
    private static final int ENCODER_EPOCHS = 40;

    private static final int FLOW_EPOCHS = 15;
    private static final int FEWEST_STEPS = 200;

    private final Descent descent;
    private final Budget budget;
    private final Split split;
    private final Batches batches;
    private final Progress progress;

    ForecastFit(Descent descent, Budget budget, Split split, long seed, Progress progress) {
        this.descent = descent;
        this.budget = budget;
        this.split = split;
        this.progress = progress;
        batches = new Batches(split, budget.recipe().batch(), new SplittableRandom(seed));
    }

    Model fit(SignalStream asked) {
        boolean searches = budget.recipe().choosesKappa();
        double encoderEnd = searches ? ENCODER_END - SEARCH_SHARE : ENCODER_END;
        Features features = Features.fittedTo(asked, split.trainingSeries());
        EncoderObjective objective = new EncoderObjective(asked, features, batches);
        Encoder encoder = new Encoder(
                asked,
                features,
                descent.minimize(
                        objective,
                        budget.stage(0, encoderEnd, steps(ENCODER_EPOCHS)),
                        "encoder",
                        progress.part(0, encoderEnd)));
        List<Origin> origins = Gate.affordable(asked, split.validation());
        SignalStream stream = searches
                ? KappaSearch.choose(
                        asked,
                        Task.FORECAST,
                        encoderEnd,
                        ENCODER_END,
                        (candidate, from, to) -> Evaluation.score(
                                        asked.definition(), withFlow(candidate, encoder, from, to), origins)
                                .map(Evaluation.Scores::crps)
                                .orElse(0.0))
                : asked;
        FlowForecaster plain = withFlow(stream, encoder, ENCODER_END, 1);
        progress.report(1, "calibrating");
        float[] stretch = Evaluation.stretchToCover(stream.definition(), plain, origins);
        for (int step = 0; step < stretch.length; step++) {
            // A few odd validation frames must not collapse the bands or blow them up.
            stretch[step] = Math.max(0.5f, Math.min(3, stretch[step]));
        }
        return Model.of(stream, new FlowForecaster(encoder, plain.flow(), stretch), split.seen());
    }

    /** Not calibrated yet. */
    private FlowForecaster withFlow(SignalStream stream, Encoder encoder, double from, double to) {
        FlowObjective objective = new FlowObjective(stream, encoder, batches);
        Parameters trained = descent.minimize(
                objective, budget.stage(from, to, steps(FLOW_EPOCHS)), "flow", progress.part(from, to));
        float[] spread = new float[stream.definition().requireForecast().horizon()];
        Arrays.fill(spread, 1);
        return new FlowForecaster(encoder, objective.flow(trained), spread);
    }

    private long steps(int epochs) {
        return Math.max(FEWEST_STEPS, (long) epochs * (split.training().size() / batches.size()));
    }
}
