package tfm.learning;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/** Deals a split's origins into batches. */
record Batches(Split split, int size, SplittableRandom random) {
    private static final int VALIDATION_BATCHES = 48;
    private static final double LUCK = 3;
    private static final double MOST_LUCK = 0.25;

    /** The same origins under random numbers of their own, for another thread. */
    Batches fork() {
        return new Batches(split, size, random.split());
    }

    /** The share of a validation error that the best of many tries can gain by luck alone. */
    double luck(SignalStream stream) {
        // The errors of origins less than a horizon apart are much the same error.
        double horizons = 1
                + (split.validation().size() - 1.0)
                        / stream.definition().requireForecast().horizon();
        return Math.min(MOST_LUCK, LUCK / (horizons * stream.values()));
    }

    double stepsInAnEpoch() {
        return (double) split.training().size() / size;
    }

    List<Origin> nextTraining() {
        return random.ints(size, 0, split.training().size())
                .mapToObj(split.training()::get)
                .toList();
    }

    List<List<Origin>> validation() {
        List<Origin> origins = Split.thinned(split.validation(), VALIDATION_BATCHES * size);
        return IntStream.iterate(0, from -> from < origins.size(), from -> from + size)
                .mapToObj(from -> origins.subList(from, Math.min(origins.size(), from + size)))
                .toList();
    }
}
