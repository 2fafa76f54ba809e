package tfm.learning.gate;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.distance.Comparison;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.score.Evaluation;
import tfm.core.score.ScenarioErrors;
import tfm.core.score.ScenarioScores;
import tfm.core.score.Trait;
import tfm.core.statistics.PlainGaussian;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Generator;
import tfm.core.transport.Matcher;
import tfm.core.transport.Units;
import tfm.learning.FitException;
import tfm.learning.FrameSplit;
import tfm.learning.Split;

/**
 * Decides whether a new model replaces the serving one, on frames that are new to both. A forecaster must have the lower
 * CRPS and the better scenarios, and a generator or matcher the lower energy distance. The gain must be more than chance.
 */
public final class Gate {

    private static final int SCORED_FRAMES = 512;

    /** A first flow has no rival, but one that is so many times too wide has diverged. */
    private static final double WILD_SPREAD = 10;

    private static final int FEWEST_FOR_A_SPREAD = 8;

    /** Of the CRPS. A few hours can favor one model that much throughout. */
    private static final double LEAST_GAIN = 0.01;

    private static final int FEWEST_STRETCHES = 3;

    /** The name of the mean of the scores of whole scenarios. */
    private static final String SCENARIOS = "scenarios";

    private Gate() {}

    /** Scores by name, as in a {@link Verdict}. */
    public record References(Map<String, Double> gaussian, Map<String, Double> floor) {}

    /** Empty if no held-out reading is new to the serving model, so that there is nothing fair to judge on. */
    public static Optional<Verdict> judge(SignalStream stream, Model candidate, @Nullable Model serving, Split split) {
        return compare(
                stream,
                candidate,
                serving,
                split.heldOut().entrySet().stream()
                        .flatMap(series -> series.getValue().stream()
                                .filter(origin -> Stream.of(candidate, serving)
                                        .noneMatch(model ->
                                                model != null && model.seen().covers(series.getKey(), origin.time(0)))))
                        .toList());
    }

    /** A model's scores from before it trained on its validation origins, beside the baseline's, for a fit that held nothing out. */
    public static Optional<Verdict> validate(Model model, Split split) {
        SignalStream stream = model.stream();
        return Evaluation.score(
                        stream.definition(), new Baseline(stream), Evaluation.affordable(stream, split.validation()))
                .map(Verdict::named)
                .map(theirs -> {
                    Map<String, Double> ours = new LinkedHashMap<>(theirs);
                    ours.putAll(model.validation());
                    return new Verdict(ours, Baseline.ID, theirs, Map.of());
                });
    }

    /**
     * For a generator, which has no sources, or a matcher. The first model needs no held-out frames, since anything beats
     * nothing. A later one gets no verdict without them.
     */
    public static Optional<Verdict> judge(
            Model candidate, @Nullable Model serving, @Nullable FrameSplit sources, FrameSplit targets) {
        boolean fair = !targets.heldOut().isEmpty()
                && (sources == null || !sources.heldOut().isEmpty());
        if (!fair && serving != null) {
            return Optional.empty();
        }
        Function<FrameSplit, List<float[]>> part = fair ? FrameSplit::heldOut : FrameSplit::validation;
        SignalStream stream = candidate.stream();
        int count = candidate.transport().affordable(SCORED_FRAMES);
        float[][] truth = targets.filled(stream, part.apply(targets));
        Function<Model, float[][]> made = model -> sources == null
                ? samples(model, count, targets.units())
                : matches(model, Subsample.evenly(part.apply(sources), count), sources.units(), targets.units());
        float[][] ourFrames = made.apply(candidate);
        Comparison ours = Comparison.ofFinite(ourFrames, truth)
                .orElseThrow(() ->
                        new FitException("the flow's frames are not finite; try a lower flow.training.learningRate"));
        if (fair
                && serving == null
                && truth.length >= FEWEST_FOR_A_SPREAD
                && isWild(
                        ours.spread(),
                        truth,
                        targets.filled(stream, Subsample.evenly(targets.training(), SCORED_FRAMES)))) {
            throw new FitException(
                    "the flow's frames spread far more widely than the real ones; try a lower flow.training.learningRate");
        }
        if (serving == null) {
            return Optional.of(new Verdict(Verdict.named(ours), Verdict.NO_RIVAL, Map.of(), Map.of()));
        }
        float[][] theirFrames = made.apply(serving);
        return Optional.of(Comparison.ofFinite(theirFrames, truth)
                .map(theirs -> new Verdict(
                        Verdict.named(ours),
                        serving.id(),
                        Verdict.named(theirs),
                        Map.of("energy", margin(ourFrames, theirFrames, truth))))
                .orElseGet(() -> new Verdict(Verdict.named(ours), serving.id(), Map.of(), Map.of())));
    }

    /** Held-out stretches can be much narrower than all frames, so the training frames must agree. */
    private static boolean isWild(double spread, float[][] heldOut, float[][] training) {
        return Double.isFinite(spread)
                && spread * Math.min(1, Math.sqrt(Comparison.variance(heldOut) / Comparison.variance(training)))
                        > WILD_SPREAD;
    }

    /** As they are served, but always with independent noise, and in today's units. */
    private static float[][] samples(Model model, int count, Units units) {
        Generator own = model.generator();
        Scaling usual = own.units().usual();
        return Arrays.stream(new Generator(own.flow(), own.units(), own.covariance(), own.correction(), new int[0])
                        .sample(model.stream().definition(), 0, 0, count, usual, null))
                .map((units.recent() ? usual : units.usual())::standardize)
                .toArray(float[][]::new);
    }

    /** What stands beside a flow's validation scores: those of as many frames of a plain Gaussian, and of real training frames. */
    public static References references(Model model, @Nullable FrameSplit sources, FrameSplit targets) {
        SignalStream stream = model.stream();
        int count = model.transport()
                .affordable(
                        sources == null
                                ? SCORED_FRAMES
                                : Math.min(SCORED_FRAMES, sources.validation().size()));
        IntFunction<float[][]> real = most -> targets.filled(stream, Subsample.evenly(targets.training(), most));
        float[][] truth = targets.filled(stream, targets.validation());
        return new References(
                Verdict.named(Comparison.of(
                        PlainGaussian.sample(real.apply(PlainGaussian.framesNeeded(stream.values())), count, 0),
                        truth)),
                Verdict.named(Comparison.of(real.apply(count), truth)));
    }

    /** An earlier model may have been fitted in other units than today's frames have. */
    private static float[][] matches(Model model, List<float[]> sources, Units sourceUnits, Units targetUnits) {
        Matcher matcher = model.matcher();
        return matcher.target()
                .converted(
                        matcher.flow()
                                .match(0, 0, sourceUnits.converted(sources.toArray(float[][]::new), matcher.units())),
                        targetUnits);
    }

    private static Optional<Verdict> compare(
            SignalStream stream, Model candidate, @Nullable Model serving, List<Origin> fair) {
        if (fair.isEmpty()) {
            return Optional.empty();
        }
        List<Origin> origins = Evaluation.affordable(stream, fair);
        ScenarioErrors ours = new ScenarioErrors(stream, origins);
        ScenarioErrors theirs = new ScenarioErrors(stream, origins);
        Forecaster rival = serving == null ? new Baseline(stream) : serving.forecaster();
        // Origins that lie less than a horizon apart share their errors.
        int stretches = Math.max(
                FEWEST_STRETCHES,
                Math.min(
                        Chance.MOST_PARTS,
                        fair.size() / stream.definition().requireForecast().horizon()));
        return scores(stream, candidate.forecaster(), ours)
                .flatMap(own -> scores(stream, rival, theirs)
                        .map(other -> serving == null
                                ? new Verdict(own, Baseline.ID, other, Map.of())
                                : new Verdict(
                                        own,
                                        serving.id(),
                                        other,
                                        Map.of(
                                                "crps",
                                                margin(ours, theirs, stretches, scores -> scores.crps(Trait.VALUE)),
                                                SCENARIOS,
                                                margin(ours, theirs, stretches, ScenarioScores::mean)))));
    }

    private static Optional<Map<String, Double>> scores(
            SignalStream stream, Forecaster forecaster, ScenarioErrors whole) {
        return Evaluation.score(stream.definition(), forecaster, whole).map(scores -> {
            Map<String, Double> named = Verdict.named(scores);
            Optional.of(whole.scores().mean()).filter(Double::isFinite).ifPresent(mean -> named.put(SCENARIOS, mean));
            return named;
        });
    }

    /** From the ratios of the scores, since a busy stretch has larger errors than a quiet one. */
    private static double margin(
            ScenarioErrors ours, ScenarioErrors theirs, int stretches, ToDoubleFunction<ScenarioScores> score) {
        double chance = Chance.of(IntStream.range(0, stretches)
                .mapToDouble(i -> Math.log(score.applyAsDouble(theirs.scores(i, stretches))
                        / score.applyAsDouble(ours.scores(i, stretches))))
                .toArray());
        return score.applyAsDouble(theirs.scores()) * Math.max(LEAST_GAIN, -Math.expm1(-chance));
    }

    /** From the energy distances of a few separate parts of the frames, in each of which both models have the same noise. */
    private static double margin(float[][] ours, float[][] theirs, float[][] truth) {
        int parts = Math.min(Chance.MOST_PARTS / 2, Math.min(ours.length, truth.length) / 2);
        BiFunction<float[][], Integer, float[][]> part =
                (frames, k) -> Arrays.copyOfRange(frames, k * frames.length / parts, (k + 1) * frames.length / parts);
        return Chance.of(IntStream.range(0, parts)
                .mapToDouble(k -> Comparison.energyOf(part.apply(theirs, k), part.apply(truth, k))
                        - Comparison.energyOf(part.apply(ours, k), part.apply(truth, k)))
                .toArray());
    }
}
