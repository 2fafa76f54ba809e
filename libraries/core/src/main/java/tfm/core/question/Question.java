package tfm.core.question;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import tfm.core.definition.Aggregate;
import tfm.core.definition.QuestionSettings;
import tfm.core.forecast.Scenarios;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * A question of a stream.
 *
 * @param values the places in a frame that it is about
 */
public record Question(String name, QuestionSettings settings, int[] values) {

    /** With so many members, chance moves a probability by 0.03 or less in two of three forecasts. */
    private static final int MEMBERS = 256;

    /** They are in memory at once, so a large forecast gets fewer. */
    private static final int MOST_MEMBER_VALUES = 8_000_000;

    /** In the order of the definition. */
    public static List<Question> all(SignalStream stream) {
        return stream.definition().questions().entrySet().stream()
                .map(one -> new Question(
                        one.getKey(), one.getValue(), stream.layout().valuesOf(one.getKey(), one.getValue())))
                .toList();
    }

    /** How many members the answers of a forecast of so many steps are drawn from. */
    public static int members(SignalStream stream, int horizon) {
        return Math.max(
                stream.definition().requireForecast().members(),
                Math.min(MEMBERS, MOST_MEMBER_VALUES / stream.values() / horizon));
    }

    public Answer answer(Scenarios forecast) {
        float[][] each = Arrays.stream(forecast.members()).map(this::of).toArray(float[][]::new);
        float[][] sorted = IntStream.range(0, each[0].length)
                .mapToObj(step -> Tensor.floats(each.length, member -> each[member][step]))
                .toArray(float[][]::new);
        Arrays.stream(sorted).forEach(Arrays::sort);
        return new Answer(
                sorted,
                Tensor.floats(
                        settings.hasThreshold() ? sorted.length : 0,
                        step -> (double) Arrays.stream(each)
                                        .filter(own -> settings.happens(own[step]))
                                        .count()
                                / each.length));
    }

    /** The answer in one future, which is shaped [step][value]. NaN where that has a gap. */
    public float[] of(float[][] path) {
        Aggregate combine = Objects.requireNonNullElse(settings.combine(), Aggregate.SUM);
        float[] steps = Tensor.floats(path.length, step -> combine.of(values.length, i -> path[step][values[i]]));
        return settings.steps() == null
                ? steps
                : new float[] {(float) settings.steps().of(steps.length, step -> steps[step])};
    }
}
