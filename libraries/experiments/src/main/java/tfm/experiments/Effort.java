package tfm.experiments;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.Recipe;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Transport;
import tfm.learning.FitException;
import tfm.learning.Learner;

/**
 * How much work each row gets, and the fit and test of one row.
 *
 * @param budget for each fit; null for the default
 * @param draws how many draws each score is the mean of
 * @param seeds how many fits each row is the mean of, from the seed on
 */
public record Effort(boolean quick, @Nullable Duration budget, int draws, long seed, int seeds) {
    /** Under --quick, the paper's recipe learns faster, on smaller batches, and takes fewer solver steps. */
    private static final Map<String, String> HURRIED = Map.of("training.learningRate", "0.001", "steps", "50");

    private static final int HURRIED_BATCH = 128;

    /** A row's mean scores, their deviation over several seeds, and its first flow with the coefficients of its first draw. */
    record Result(Comparison scores, @Nullable Comparison deviation, Transport flow, float[][] made) {}

    public Effort {
        if (draws < 1) {
            throw new InputException("--draws is " + draws + ", but must be at least 1");
        }
        if (seeds < 1) {
            throw new InputException("--seeds is " + seeds + ", but must be at least 1");
        }
    }

    /** Empty if the flow of any seed diverges. */
    Optional<Result> run(Learner learner, Problem problem, Variant variant, Progress progress) {
        List<Result> fits = IntStream.range(0, seeds)
                .mapToObj(i ->
                        fit(learner, problem, variant, seed + i, progress.part((double) i / seeds, (i + 1.0) / seeds)))
                .flatMap(Optional::stream)
                .toList();
        List<Comparison> scores = fits.stream().map(Result::scores).toList();
        return fits.size() < seeds
                ? Optional.empty()
                : Optional.of(new Result(
                        Comparison.mean(scores),
                        seeds == 1 ? null : Comparison.deviation(scores),
                        fits.get(0).flow,
                        fits.get(0).made));
    }

    private Optional<Result> fit(Learner learner, Problem problem, Variant variant, long own, Progress progress) {
        SignalStream stream = stream(problem, variant);
        Duration time = Objects.requireNonNullElse(budget, quick ? Duration.ofSeconds(5) : Duration.ofMinutes(3))
                .multipliedBy(stream.recipe(problem.task()).network() == Recipe.Network.UNET ? 3 : 1);
        try {
            Model model = problem.data().fit(learner, stream, time, own, progress);
            return test(problem, model.transport(), problem.task() == Task.MATCH && variant.followsPaper());
        } catch (FitException e) {
            return Optional.empty();
        }
    }

    private Optional<Result> test(Problem problem, Transport flow, boolean noiseless) {
        List<Comparison> scores = new ArrayList<>();
        Problem.Test first = problem.tests().apply(0);
        float[][] shown = {};
        // A flow that adds no noise would only repeat itself on the same test.
        int count = noiseless && problem.tests().apply(1).equals(first) ? 1 : draws();
        for (int draw = 0; draw < count; draw++) {
            Problem.Test test = problem.tests().apply(draw);
            float[][] made = flow.carry(test.sources(), draw, 0);
            if (!Double.isFinite(Comparison.variance(made))) {
                return Optional.empty();
            }
            scores.add(problem.scorer().apply(made, test.truth()));
            shown = draw == 0 ? made : shown;
        }
        return Optional.of(new Result(Comparison.mean(scores), null, flow, shown));
    }

    private SignalStream stream(Problem problem, Variant variant) {
        SignalStream base = problem.stream();
        Map<String, String> flow = new HashMap<>(variant.flow());
        if (quick && variant.followsPaper()) {
            flow.putAll(HURRIED);
            flow.put(
                    "training.batch",
                    Integer.toString(
                            Math.min(HURRIED_BATCH, base.recipe(problem.task()).batch())));
        }
        Map<String, String> overrides = new HashMap<>();
        flow.forEach((key, value) -> overrides.put(problem.task().label() + ".flow." + key, value));
        return new SignalStream(
                StreamDefinition.parse(base.definition().toJson(), overrides), base.domain(), base.basis());
    }
}
