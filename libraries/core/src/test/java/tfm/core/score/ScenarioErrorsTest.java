package tfm.core.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.Fixtures;
import tfm.core.definition.Aggregate;
import tfm.core.flow.Noise;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class ScenarioErrorsTest {
    /** With two members a and b, the CRPS is the truth's distance from the range between them. The third value has a gap at the second step. */
    @ParameterizedTest
    @CsvSource({"VALUE, 1.4", "WORST, 2.5", "CHANGE, 1", "ROUGHNESS, 1", "TOTAL, 1.33333"})
    void eachTraitIsScoredWhereItWasObserved(Trait trait, double crps) {
        SignalStream stream = Fixtures.stream(3, "period: 1h\nforecast: {horizon: 2}");
        Origin origin = new Origin(
                Fixtures.after(stream, new float[] {0, 5, 2}, new float[] {6, 4, Fixtures.NAN})
                        .history(),
                0);
        ScenarioErrors errors = new ScenarioErrors(stream, List.of(origin));

        errors.add(0, new Scenarios(new float[2][3], new float[][][] {{{1, 1, 1}, {2, 2, 2}}, {{0, 2, 3}, {4, 0, 9}}}));

        assertThat(errors.scores().crps(trait)).isCloseTo(crps, within(1e-4));
    }

    /** The even values share their jams, and so do the odd ones. */
    @Test
    void aCorridorHoldsTheValuesThatGoTogetherAndTheWorstOfSpeedsIsTheLeast() {
        Noise noise = new Noise(1);
        List<float[]> frames = IntStream.range(0, 300)
                .mapToObj(row -> Tensor.floats(6, i -> (row % 10 == i % 2 ? 20 : 60) + noise.next()))
                .toList();

        Corridors corridors = Corridors.of(frames, 6);

        assertThat(corridors.groups()[1]).containsExactlyInAnyOrder(1, 3, 5);
        assertThat(corridors.worst()).isEqualTo(Aggregate.MIN);
    }
}
