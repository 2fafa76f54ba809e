package tfm.experiments;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.stream.SignalStream;
import tfm.learning.task.TrainingData;

/**
 * What all rows of an experiment train on and are judged by. Tests are rows of coefficients, whose distances are those of
 * their frames.
 *
 * @param tests the test of each draw
 * @param scorer what was made, against the truth
 * @param floor the scores that real training frames get, if they are not the test too
 */
public record Problem(
        SignalStream stream,
        TrainingData data,
        IntFunction<Test> tests,
        BiFunction<float[][], float[][], Comparison> scorer,
        Optional<Comparison> floor,
        ContactSheet.Painter painter) {

    /** A prior's sources are zeros. */
    record Test(float[][] sources, float[][] truth) {}

    Task task() {
        return data.task();
    }
}
