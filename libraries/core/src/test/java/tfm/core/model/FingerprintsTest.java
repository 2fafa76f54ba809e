package tfm.core.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.flow.Noise;
import tfm.core.history.ArrayHistory;
import tfm.core.simulation.RoadSimulator;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class FingerprintsTest {
    private final SignalStream stream = RoadSimulator.stream(Fixtures.definition("period: 5m"));
    private final Noise noise = new Noise(1);

    @Test
    void noneOfManyShortSeriesCountsAsUnseenAndALongNewOneDoes() {
        List<ArrayHistory> known = Stream.generate(() -> series(40)).limit(2000).toList();

        Set<Integer> kept = Fingerprints.sample(known.stream().flatMapToInt(Fingerprints::of));

        assertThat(known).allMatch(one -> Fingerprints.mayKnow(kept, one));
        assertThat(Fingerprints.mayKnow(kept, series(400))).isFalse();
    }

    private ArrayHistory series(int length) {
        return ArrayHistory.of(
                stream.grid(Instant.EPOCH),
                Stream.generate(() -> Tensor.floats(48, i -> noise.next()))
                        .limit(length)
                        .toArray(float[][]::new));
    }
}
