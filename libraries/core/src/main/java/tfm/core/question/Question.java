package tfm.core.question;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import tfm.core.definition.Aggregate;
import tfm.core.definition.QuestionSettings;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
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

    /** How many frames back a reading still says what a value is now. */
    private static final int LAST_READINGS = 12;

    /** In the order of the definition. */
    public static List<Question> all(SignalStream stream) {
        return stream.definition().questions().keySet().stream()
                .map(name -> named(stream, name))
                .toList();
    }

    /** One that the stream has. */
    public static Question named(SignalStream stream, String name) {
        QuestionSettings settings =
                Objects.requireNonNull(stream.definition().questions().get(name));
        return new Question(name, settings, stream.layout().valuesOf(name, settings));
    }

    /** Whether each value's last reading is past its level. One that has long had none counts as its forecast's first step. No reading tells a sum over steps. */
    public boolean isPast(Origin origin, Scenarios forecast) {
        float[] last = forecast.point()[0].clone();
        origin.recent(LAST_READINGS)
                .forEach(frame -> Arrays.stream(values)
                        .filter(i -> !Float.isNaN(frame[i]))
                        .forEach(i -> last[i] = frame[i]));
        return settings.steps() != Aggregate.SUM && settings.happens(of(new float[][] {last})[0]);
    }

    /** How many members the answers of a forecast of so many steps are drawn from. */
    public static int members(SignalStream stream, int horizon) {
        return Math.max(
                stream.definition().requireForecast().members(),
                Math.min(MEMBERS, MOST_MEMBER_VALUES / stream.values() / horizon));
    }

    /** That of a single value at each step is the value's own forecast. */
    public Answer answer(Scenarios forecast) {
        float[][] point = forecast.point();
        if (values.length == 1 && settings.steps() == null) {
            float[][] own = ownQuantiles(forecast);
            return new Answer(of(point), own, probabilities(forecast.hasQuantiles() ? own : sorted(forecast)));
        }
        float[][] sorted = sorted(forecast);
        if (values.length == 1
                && forecast.hasQuantiles()
                && (settings.steps() == Aggregate.MAX || settings.steps() == Aggregate.MIN)) {
            reach(sorted[0], ownQuantiles(forecast), settings.steps());
        }
        return new Answer(
                Tensor.floats(sorted.length, step -> Answer.quantile(sorted[step], 0.5)),
                sorted,
                probabilities(sorted));
    }

    /** The answer in one future, which is shaped [step][value]. NaN where that has a gap. */
    public float[] of(float[][] path) {
        Aggregate combine = Objects.requireNonNullElse(settings.combine(), Aggregate.SUM);
        float[] steps = Tensor.floats(path.length, step -> combine.of(values.length, i -> path[step][values[i]]));
        return settings.steps() == null
                ? steps
                : new float[] {(float) settings.steps().of(steps.length, step -> steps[step])};
    }

    /** The members' answers, as [step][rank]. */
    private float[][] sorted(Scenarios forecast) {
        float[][] each = Arrays.stream(forecast.members()).map(this::of).toArray(float[][]::new);
        float[][] sorted = IntStream.range(0, each[0].length)
                .mapToObj(step -> Tensor.floats(each.length, member -> each[member][step]))
                .toArray(float[][]::new);
        Arrays.stream(sorted).forEach(Arrays::sort);
        return sorted;
    }

    private float[][] ownQuantiles(Scenarios forecast) {
        return IntStream.range(0, forecast.point().length)
                .mapToObj(step -> forecast.thousandths(step, values[0]))
                .toArray(float[][]::new);
    }

    /** In place. A value's peak is at least as high as each step, at every level, even where a few members happen to miss that. */
    private static void reach(float[] extremes, float[][] steps, Aggregate extreme) {
        for (int rank = 0; rank < extremes.length; rank++) {
            double level = (rank + 1.0) / (extremes.length + 1);
            float drawn = extremes[rank];
            extremes[rank] = (float) extreme.of(
                    steps.length + 1, step -> step < steps.length ? Answer.quantile(steps[step], level) : drawn);
        }
    }

    private float[] probabilities(float[][] answers) {
        return Tensor.floats(
                settings.hasThreshold() ? answers.length : 0,
                step -> Aggregate.MEAN.of(answers[step].length, rank -> settings.happens(answers[step][rank]) ? 1 : 0));
    }
}
