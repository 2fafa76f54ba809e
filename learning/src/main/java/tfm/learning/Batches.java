package tfm.learning;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import tfm.core.history.Origin;

/** Deals a split's origins into batches. */
record Batches(Split split, int size, RandomGenerator random) {
    private static final int VALIDATION_BATCHES = 24;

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
