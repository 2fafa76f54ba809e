package tfm.learning;

import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.Ahead;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/** Deals a split's origins into batches. */
record Batches(SignalStream stream, Split split, int size, SplittableRandom random) {
    private static final int VALIDATION_BATCHES = 48;
    private static final int FEWEST_VALIDATED = 24;
    private static final int MOST_VALIDATED_VALUES = 400_000;
    private static final double LUCK = 3;
    private static final double MOST_LUCK = 0.25;

    /** Endless examples of random training origins, made on the other cores while the device works. A seed decides them all. */
    <T> Iterator<T> ahead(BiFunction<List<Origin>, RandomGenerator, T> example) {
        return new Ahead<>(
                stream.values(),
                Stream.generate(random.split()::split)
                        .map(own -> () -> example.apply(new Batches(stream, split, size, own).nextTraining(), own)));
    }

    /** The share of a validation error that the best of many tries can gain by luck alone. */
    double luck() {
        return Math.min(MOST_LUCK, LUCK / (independentOrigins() * stream.values()));
    }

    /** Among those that validate. The errors of origins less than a horizon apart are much the same error. */
    double independentOrigins() {
        return 1
                + (split.validation().size() - 1.0)
                        / stream.definition().requireForecast().horizon();
    }

    double stepsInAnEpoch() {
        return (double) split.training().size() / size;
    }

    List<Origin> nextTraining() {
        return random.ints(size, 0, split.training().size())
                .mapToObj(split.training()::get)
                .toList();
    }

    /** Their features stay in memory for the whole fit, so a large domain gets fewer. */
    List<List<Origin>> validation() {
        List<Origin> origins = Split.thinned(
                split.validation(),
                Math.min(
                        VALIDATION_BATCHES * size,
                        Math.max(FEWEST_VALIDATED, MOST_VALIDATED_VALUES / stream.values())));
        return IntStream.iterate(0, from -> from < origins.size(), from -> from + size)
                .mapToObj(from -> origins.subList(from, Math.min(origins.size(), from + size)))
                .toList();
    }
}
