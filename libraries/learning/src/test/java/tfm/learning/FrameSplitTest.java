package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tfm.core.tensor.Tensor;

class FrameSplitTest {
    @Test
    void whatOneRefitHoldsOutNoOtherTrainsOn() {
        List<float[]> frames = List.of(Flows.draw(1200, 1, noise -> Tensor.floats(3, i -> noise.next())));
        FrameSplit earlier = FrameSplit.holdingOut(Pool.of(frames.subList(0, 800)), Instant.EPOCH, Set.of());
        FrameSplit later = FrameSplit.holdingOut(Pool.of(frames.subList(300, 1200)), Instant.EPOCH, Set.of());

        assertThat(later.heldOut())
                .hasSizeBetween(50, 100)
                .doesNotContainAnyElementsOf(earlier.training())
                .doesNotContainAnyElementsOf(earlier.validation())
                .doesNotContainAnyElementsOf(later.training());
    }

    @Test
    void ofManySeriesWholeOnesValidate() {
        List<List<float[]>> scans = scans(20, 0, 100);

        FrameSplit split = FrameSplit.of(pool(scans));

        assertThat(scans)
                .filteredOn(scan -> split.validation().containsAll(scan))
                .hasSize(2);
        assertThat(scans).filteredOn(scan -> split.training().containsAll(scan)).hasSize(18);
    }

    @Test
    void ofSeveralSeriesTheGateGetsStretchesThatNoRefitHasTrainedOn() {
        FrameSplit earlier = FrameSplit.holdingOut(pool(scans(3, 0, 2000)), Instant.EPOCH, Set.of());
        FrameSplit later = FrameSplit.holdingOut(pool(scans(3, 700, 2700)), Instant.EPOCH, Set.of());
        Function<List<float[]>, Set<Float>> places =
                frames -> frames.stream().map(frame -> frame[0]).collect(Collectors.toSet());
        Set<Float> held = places.apply(later.heldOut());

        assertThat(held).hasSizeBetween(200, 1000).doesNotContainAnyElementsOf(places.apply(earlier.training()));
        // Dealt one by one, one in twelve would be followed by another.
        assertThat(held).filteredOn(place -> held.contains(place + 1)).hasSizeGreaterThan(held.size() * 9 / 10);
    }

    private static Pool pool(List<List<float[]>> series) {
        return Pool.of(Flows.stream("generate: {}", "steps: 8", 1).definition(), series);
    }

    /** A frame's values tell its series and its time. */
    private static List<List<float[]>> scans(int count, int from, int to) {
        return IntStream.range(0, count)
                .mapToObj(scan -> IntStream.range(from, to)
                        .mapToObj(time -> Tensor.floats(3, i -> 3000 * scan + time))
                        .toList())
                .toList();
    }
}
