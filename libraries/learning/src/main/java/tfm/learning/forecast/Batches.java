package tfm.learning.forecast;

import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import tfm.core.Prefetcher;
import tfm.core.stream.SignalStream;
import tfm.learning.Split;
import tfm.learning.forecast.linear.Luck;

/** The origins of a forecaster's fit, how many go in a batch, and the randomness that deals them. */
public record Batches(SignalStream stream, Split split, int size, Augmentation augmentation, SplittableRandom random) {
    private static final double ALIKE_STEPS = 24;

    /** The same on other frames. */
    Batches on(SignalStream otherStream, Split otherSplit) {
        return new Batches(otherStream, otherSplit, size, augmentation, random);
    }

    /** Endless examples, made on the other cores while the device works. A seed decides them all. A job may make several. */
    <T> Iterator<T> ahead(Function<RandomGenerator, List<T>> examples) {
        Prefetcher<List<T>> jobs = new Prefetcher<>(
                stream.values(), Stream.generate(random.split()::split).map(own -> () -> examples.apply(own)));
        return Stream.generate(jobs::next).flatMap(List::stream).iterator();
    }

    /** The relative gain in validation that a part must exceed, since the best of many tries gains that much by chance. */
    double minimumImprovement() {
        return Luck.gain(independentOrigins() * parts() * stream.values());
    }

    /** How many separate forecasts one horizon counts for. The errors of its first day and of its fifth are not the same error. */
    double parts() {
        return Math.max(1, stream.definition().requireForecast().horizon() / ALIKE_STEPS);
    }

    /** Among those that validate. */
    double independentOrigins() {
        return Luck.independent(
                split.validation().size(), stream.definition().requireForecast().horizon());
    }
}
