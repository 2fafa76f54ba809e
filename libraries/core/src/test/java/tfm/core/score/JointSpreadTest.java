package tfm.core.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.flow.Noise;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class JointSpreadTest {
    @Test
    void theConstantModeIsWidenedToTheSpreadThatTheTruthHas() {
        SignalStream stream = Fixtures.stream(4, "period: 1s\nforecast: {horizon: 1}");
        Function<float[], Forecaster> forecaster = factors -> (origin, members, noise) -> new Scenarios(
                new float[1][4],
                Stream.generate(() -> stream.basis().restore(new float[][] {
                            Tensor.floats(4, mode -> factors[mode] * noise.next())
                        }))
                        .limit(members)
                        .toArray(float[][][]::new));
        History truth = Fixtures.after(
                        stream,
                        Arrays.stream(forecaster
                                        .apply(new float[] {1.8f, 1, 1, 1})
                                        .draw(null, 3000, new Noise(1))
                                        .members())
                                .map(member -> member[0])
                                .toArray(float[][]::new))
                .history();

        float[] factors = JointSpread.measure(
                stream,
                forecaster,
                IntStream.range(0, 3000)
                        .mapToObj(slot -> new Origin(truth, slot))
                        .toList(),
                3000);

        assertThat(factors).containsExactly(new float[] {1.8f, 1, 1, 1}, within(0.12f));
    }
}
