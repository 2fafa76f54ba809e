package tfm.core.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import tfm.core.flow.Noise;
import tfm.core.tensor.Tensor;

class StepForecastTest {
    @Property(seed = "1", tries = 200)
    void eachValuesMembersAreSorted(@ForAll @IntRange(min = 1, max = 70) int count, @ForAll long seed) {
        float[][] members = new Noise(seed)
                .tensor(1, count, 3)
                .map(value -> Math.rint(4 * value) + 0.5)
                .items();

        float[][] sorted = new StepForecast(members[0], members).sorted();
        for (int value = 0; value < 3; value++) {
            int column = value;
            float[] expected = Tensor.floats(count, member -> members[member][column]);
            Arrays.sort(expected);
            assertThat(sorted[value]).containsExactly(expected);
        }
    }
}
