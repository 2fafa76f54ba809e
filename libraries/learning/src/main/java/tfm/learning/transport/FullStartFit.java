package tfm.learning.transport;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.flow.Noise;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.core.transport.Endpoints;
import tfm.core.transport.FullStart;

/** Fits the {@link FullStart} of a flow. */
final class FullStartFit {
    /** More frames than hold so many values would take seconds, and change little. */
    private static final int MOST_VALUES = 4_000_000;

    private static final int FEWEST_FRAMES = 16;

    private FullStartFit() {}

    /** Empty where it has no place: under the paper's recipe, on a path with noise, and for a handful of frames. */
    static Optional<Endpoints> of(
            SignalStream stream, Task task, Endpoints diagonal, MinibatchCoupling.Sides training) {
        Recipe recipe = stream.recipe(task);

        if (recipe.style() == Recipe.Style.PAPER
                || recipe.process().sigma() > 0
                || FullStart.leading(diagonal.target()).length < 2
                || training.targets().length < FEWEST_FRAMES
                || (task == Task.MATCH && training.sources().length < FEWEST_FRAMES)) {
            return Optional.empty();
        }
        Function<float[][], float[][]> some =
                rows -> Subsample.evenly(List.of(rows), Math.max(FEWEST_FRAMES, MOST_VALUES / stream.coefficients()))
                        .toArray(float[][]::new);
        Tensor targets = diagonal.finalState(some.apply(training.targets()));
        if (task == Task.GENERATE) {
            return Optional.of(diagonal.startingAt(FullStart.generating(diagonal, targets)));
        }
        Noise noise = new Noise(0);
        Tensor sources = diagonal.initialState(
                diagonal.noisy(some.apply(training.sources()), item -> coefficient -> noise.next()));
        return Optional.of(diagonal.startingAt(
                FullStart.matching(diagonal, diagonal.affinity(stream.bridges(recipe)), sources, targets)));
    }
}
