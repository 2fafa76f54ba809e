package tfm.learning.transport;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Kappa;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.ModeBridge;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.transport.CoefficientScaling;
import tfm.core.transport.Endpoints;
import tfm.core.transport.Transport;
import tfm.learning.optimizer.KappaSearch;

/**
 * {@code kappa: learned}: the κ under which the drift does most of the work, so that the expected transport cost is least. With the means m
 * and deviations s of a mode's two ends, that cost is {@code c(m0, m1) + c(s0, s1)} under OT, and needs no training.
 */
final class LearnedKappa {
    /** The rate of an average mode is tried at 0, and from 0.001 up to 20 in steps of a tenth. */
    private static final double LEAST_RATE = 1e-3;

    private static final double MOST_RATE = 20;
    private static final double STEP = 1.1;
    private static final double NEAR = 1.5;
    private static final int MOST_FRAMES = 1024;

    private LearnedKappa() {}

    /** The stream with κ settled for the task. The serving flow's κ stays while it is near, so that a refit can go on from that flow. */
    static SignalStream of(
            SignalStream stream, Task task, MinibatchCoupling.Sides training, @Nullable Transport serving) {
        Function<float[][], float[][]> some =
                rows -> Subsample.evenly(List.of(rows), MOST_FRAMES).toArray(float[][]::new);
        CoefficientScaling sources = CoefficientScaling.of(some.apply(training.sources()));
        CoefficientScaling targets = CoefficientScaling.of(some.apply(training.targets()));
        List<SignalStream> candidates = DoubleStream.concat(
                        DoubleStream.of(0),
                        DoubleStream.iterate(LEAST_RATE, rate -> rate <= MOST_RATE, rate -> rate * STEP))
                .mapToObj(rate -> KappaSearch.withMeanRate(stream, task, rate))
                .toList();
        double[] costs = candidates.stream()
                .mapToDouble(candidate -> cost(candidate, task, sources, targets))
                .toArray();
        SignalStream best = candidates.get(IntStream.range(0, costs.length)
                .boxed()
                .min(Comparator.comparingDouble(i -> costs[i]))
                .orElseThrow());
        double learned = kappa(best, task);
        double earlier = serving == null ? Double.NaN : kappa(serving.stream(), task);
        return earlier <= NEAR * learned && learned <= NEAR * earlier
                ? stream.with(task, stream.recipe(task).withKappa(earlier))
                : best;
    }

    /** NaN under another drift. */
    private static double kappa(SignalStream stream, Task task) {
        return Optional.ofNullable(stream.recipe(task).process().kappa())
                .map(Kappa::value)
                .orElse(Double.NaN);
    }

    /** The whitened recipe moves the means without a control. A heat prior changes with κ. */
    private static double cost(SignalStream stream, Task task, CoefficientScaling sources, CoefficientScaling targets) {
        Recipe recipe = stream.recipe(task);
        List<ModeBridge> modes = stream.bridges(recipe);
        float[] from = task == Task.GENERATE ? Endpoints.priorDeviations(stream, targets) : sources.deviation();
        float[] to = targets.deviation();
        return IntStream.range(0, to.length)
                .mapToDouble(i -> {
                    ModeBridge mode = modes.get(i);
                    return (recipe.style() == Recipe.Style.PAPER
                                    ? mode.cost(sources.mean()[i], targets.mean()[i] - mode.forced(1))
                                    : 0)
                            + (recipe.coupling() == Recipe.Coupling.INDEPENDENT
                                    ? mode.cost(from[i], 0) + mode.cost(0, to[i])
                                    : mode.cost(from[i], to[i]));
                })
                .sum();
    }
}
