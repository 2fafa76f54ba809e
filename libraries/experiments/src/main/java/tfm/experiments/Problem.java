package tfm.experiments;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tfm.core.definition.Task;
import tfm.core.distance.Comparison;
import tfm.core.statistics.PlainGaussian;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.learning.task.TrainingData;

/**
 * What all rows of an experiment train on and are judged by. Tests are rows of coefficients, whose distances are those of
 * their frames.
 *
 * @param tests the test of each draw
 * @param scorer what was made, against the truth
 * @param floor the scores that real training frames get, if they are not the test too
 * @param remark what the data add to the experiment's own remark
 */
public record Problem(
        SignalStream stream,
        TrainingData data,
        IntFunction<Test> tests,
        BiFunction<float[][], float[][], Comparison> scorer,
        Optional<Comparison> floor,
        ContactSheet.Painter painter,
        String remark) {

    /** A prior's sources are zeros. */
    record Test(float[][] sources, float[][] truth) {}

    Task task() {
        return data.task();
    }

    /** The mean scores of a Gaussian that is fitted to the training targets, and ignores the sources. */
    Comparison gaussian(int draws) {
        float[][] targets = Problems.project(
                stream, Subsample.evenly(data.targetFrames(), PlainGaussian.framesNeeded(stream.coefficients())));
        return Comparison.mean(IntStream.range(0, draws)
                .mapToObj(draw -> {
                    Test test = tests.apply(draw);
                    return scorer.apply(PlainGaussian.sample(targets, test.sources.length, draw), test.truth);
                })
                .toList());
    }
}
