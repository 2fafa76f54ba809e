package tfm.learning;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.Progress;
import tfm.core.definition.Task;
import tfm.core.forecast.Calibration;
import tfm.core.forecast.ResidualFlow;
import tfm.core.forecast.encoder.Encoder;
import tfm.core.forecast.encoder.EncoderForecaster;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.network.Parameters;
import tfm.core.score.Evaluation;
import tfm.core.score.JointSpread;
import tfm.core.score.Scores;
import tfm.core.stream.SignalStream;

/** Fits the encoder, then the flow on its errors, and then calibrates the spread on the validation origins. */
record ForecastFit(Descent descent, Budget budget, Batches batches, Progress progress) {
    /** Where the encoder ends, as a share of the training. A search for κ takes its share from the encoder. */
    private static final double ENCODER_END = 0.8;

    private static final double SEARCH_SHARE = 0.25;

    /** More passes than this over the training origins only memorize them, so a short series is fitted quickly. */
    private static final int ENCODER_EPOCHS = 30;

    private static final int FLOW_EPOCHS = 15;
    private static final int FEWEST_STEPS = 200;

    /** The model to go on from has the stream's recipe. */
    Model fit(@Nullable Model earlier) {
        EncoderForecaster serving = earlier == null ? null : ((EncoderForecaster) earlier.forecaster());
        SignalStream asked = batches.stream();

        boolean searches = budget.recipe().choosesKappa();
        double encoderEnd = searches ? ENCODER_END - SEARCH_SHARE : ENCODER_END;
        Encoder encoder = new EncoderFit(asked, batches)
                .fit(
                        serving == null ? null : serving.encoder(),
                        objective -> train(objective, "encoder", ENCODER_EPOCHS, 0, encoderEnd));
        List<Origin> origins = Gate.affordable(asked, batches.split().validation());
        SignalStream stream = searches
                ? KappaSearch.choose(
                        asked,
                        Task.FORECAST,
                        encoderEnd,
                        ENCODER_END,
                        (candidate, from, to) ->
                                crps(candidate, encoder, flow(candidate, encoder, null, from, to), origins))
                : asked;
        ResidualFlow flow = flow(stream, encoder, serving == null ? null : serving.flow(), ENCODER_END, 1);
        progress.report(1, "calibrating");
        SeenFrames seen = batches.split().seen();
        return Model.of(
                stream,
                calibrated(stream, encoder, flow, origins),
                earlier == null ? seen : seen.after(earlier.seen()));
    }

    private ResidualFlow flow(
            SignalStream stream, Encoder encoder, @Nullable ResidualFlow serving, double from, double to) {
        FlowObjective objective = new FlowObjective(stream, encoder, serving, batches);
        if (budget.recipe().steps() == 0) {
            return objective.flow(objective.start());
        }
        Parameters trained = train(objective, "flow", FLOW_EPOCHS, from, to);
        boolean better = objective.validate(trained) < (1 - batches.luck()) * objective.validate(objective.start());
        return objective.flow(better ? trained : objective.start());
    }

    private Parameters train(Objective objective, String name, int epochs, double from, double to) {
        long steps = Math.max(FEWEST_STEPS, Math.round(epochs * batches.stepsInAnEpoch()));
        return descent.minimize(objective, budget.stage(from, to, steps), name, progress.part(from, to));
    }

    private double crps(SignalStream stream, Encoder encoder, ResidualFlow flow, List<Origin> origins) {
        return Evaluation.score(stream.definition(), calibrated(stream, encoder, flow, origins), origins)
                .map(Scores::crps)
                .orElse(0.0);
    }

    private EncoderForecaster calibrated(
            SignalStream stream, Encoder encoder, ResidualFlow flow, List<Origin> origins) {
        int horizon = stream.definition().requireForecast().horizon();
        Calibration modes = Calibration.ofModes(
                JointSpread.measure(
                        stream,
                        factors -> new EncoderForecaster(encoder, flow, Calibration.ofModes(factors, horizon)),
                        origins,
                        Math.min(origins.size(), batches.independentOrigins())),
                horizon);
        float[] needed =
                Evaluation.stretchToCover(stream.definition(), new EncoderForecaster(encoder, flow, modes), origins);
        return new EncoderForecaster(encoder, flow, modes.withSteps(needed, encoder, stream.values(), origins));
    }
}
