package tfm.cli.reproduce;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.stream.SignalStream;
import tfm.learning.FrameSplit;

/**
 * What all rows of an experiment train on and are judged by. Tests are rows of coefficients, whose distances are those of
 * their frames.
 *
 * @param sources null for generating
 * @param tests the test of each draw
 * @param scorer what was made, against the truth
 * @param floor the scores that real training frames get, if they are not the test too
 */
record Problem(
        SignalStream stream,
        @Nullable FrameSplit sources,
        FrameSplit targets,
        IntFunction<Test> tests,
        BiFunction<float[][], float[][], Comparison> scorer,
        Optional<Comparison> floor,
        Sheet.Painter painter) {

    /** A prior's sources are zeros. */
    record Test(float[][] sources, float[][] truth) {}

    Task task() {
        return sources == null ? Task.GENERATE : Task.MATCH;
    }
}
