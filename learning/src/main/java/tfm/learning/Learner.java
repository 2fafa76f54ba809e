package tfm.learning;

import ai.djl.Device;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import tfm.core.Progress;
import tfm.core.definition.Recipe;
import tfm.core.forecast.Encoder;
import tfm.core.forecast.Evaluation;
import tfm.core.forecast.Features;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.ResidualFlow;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;

/** Fits models on one device. DJL records gradients for one fit at a time, so fits in a JVM take turns. */
public final class Learner {
    /** Of the budget: where the encoder ends, and the most that the flow takes. The rest calibrates and judges. */
    private static final double ENCODER_SHARE = 0.7;

    private static final double FLOW_SHARE = 0.22;

    /** More passes than this over the training origins only memorize them, so a short series is fitted quickly. */
    private static final int ENCODER_EPOCHS = 40;

    private static final int FLOW_EPOCHS = 15;
    private static final int FEWEST_STEPS = 200;
    private static final Object TURN = new Object();

    private final Descent descent;

    private Learner(Device device) {
        descent = new Descent(device, InstantSource.system());
    }

    /** Loads PyTorch, which the first time on a machine unpacks its native library. */
    public static Learner on(DeviceChoice choice) {
        return new Learner(Torch.device(choice));
    }

    /** Such as "the CPU", for the log. */
    public String device() {
        return descent.device().isGpu() ? "GPU " + descent.device().getDeviceId() : "the CPU";
    }

    /**
     * Fits the encoder, then the flow on its errors, and then calibrates the spread on the validation origins. With
     * {@code training.iterations} set, the budget is ignored and the seed decides the result.
     */
    public Model forecaster(SignalStream stream, Split split, Duration budget, long seed, Progress progress) {
        synchronized (TURN) {
            Instant began = descent.clock().instant();
            Recipe recipe = stream.forecastRecipe();
            Batches batches = new Batches(split, recipe.batch(), new SplittableRandom(seed));
            long epoch = split.training().size() / recipe.batch();

            Features features = Features.fittedTo(stream, split.trainingSeries());
            EncoderObjective first = new EncoderObjective(stream, features, batches);
            Duration time = share(budget, ENCODER_SHARE).minus(since(began));
            Schedule schedule = schedule(recipe, ENCODER_SHARE, ENCODER_EPOCHS * epoch, time);
            Encoder encoder = new Encoder(
                    stream, features, descent.minimize(first, schedule, "encoder", progress.part(0, ENCODER_SHARE)));

            FlowObjective second = new FlowObjective(stream, encoder, batches);
            time = share(budget, ENCODER_SHARE + FLOW_SHARE).minus(since(began));
            schedule = schedule(recipe, 1 - ENCODER_SHARE, FLOW_EPOCHS * epoch, time);
            ResidualFlow flow = second.flow(descent.minimize(
                    second, schedule, "flow", progress.part(ENCODER_SHARE, ENCODER_SHARE + FLOW_SHARE)));

            progress.report(ENCODER_SHARE + FLOW_SHARE, "calibrating");
            return Model.of(stream, calibrated(stream, encoder, flow, split), split.seen());
        }
    }

    private static FlowForecaster calibrated(SignalStream stream, Encoder encoder, ResidualFlow flow, Split split) {
        float[] spread = new float[stream.definition().requireForecast().horizon()];
        Arrays.fill(spread, 1);
        List<Origin> origins = Gate.affordable(stream, split.validation());
        float[] stretch =
                Evaluation.stretchToCover(stream.definition(), new FlowForecaster(encoder, flow, spread), origins);
        for (int step = 0; step < stretch.length; step++) {
            // A few odd validation frames must not collapse the bands or blow them up.
            stretch[step] = Math.max(0.5f, Math.min(3, stretch[step]));
        }
        return new FlowForecaster(encoder, flow, stretch);
    }

    private static Schedule schedule(Recipe recipe, double shareOfIterations, long mostSteps, Duration time) {
        return recipe.iterations() == null
                ? new Schedule(Math.max(FEWEST_STEPS, mostSteps), time, recipe.learningRate())
                : new Schedule(
                        Math.max(1, Math.round(shareOfIterations * recipe.iterations())), null, recipe.learningRate());
    }

    private Duration since(Instant began) {
        return Duration.between(began, descent.clock().instant());
    }

    private static Duration share(Duration budget, double share) {
        return Duration.ofMillis(Math.round(share * budget.toMillis()));
    }
}
