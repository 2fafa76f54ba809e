package tfm.core.history;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.ClockPeriods;
import tfm.core.definition.CovariateSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.tensor.Tensor;

/** A point to forecast from: {@code slot} is the first one to forecast. */
public record Origin(History history, long slot) {

    /** The frame in an earlier slot. Null for the origin's slot and later ones, so a forecast cannot see its future. */
    public float @Nullable [] past(long earlier) {
        return earlier < slot ? history.frame(earlier) : null;
    }

    /** The frames in so many slots just before the origin, oldest first. */
    public List<float[]> recent(int slots) {
        return LongStream.range(slot - slots, slot)
                .mapToObj(history::frame)
                .filter(Objects::nonNull)
                .toList();
    }

    /** On {@link ArrayHistory#readings} if the history may be a user's. Any other history holds only readings already. */
    public Origin readings(StreamDefinition definition, int values) {
        return history instanceof ArrayHistory arrays ? new Origin(arrays.readings(definition, values), slot) : this;
    }

    /** What happened at a step, counted from 0. */
    public float @Nullable [] future(int step) {
        return history.frame(slot + step);
    }

    /** What happened at so many steps, as [step][value], with NaN where nothing was read. */
    public float[][] future(int steps, int values) {
        return IntStream.range(0, steps)
                .mapToObj(step ->
                        Objects.requireNonNullElseGet(future(step), () -> Tensor.floats(values, i -> Double.NaN)))
                .toArray(float[][]::new);
    }

    /** The definition's covariates that no element has a value of at one of so many steps. */
    public List<String> missingCovariates(StreamDefinition definition, int steps) {
        return definition.covariates().stream()
                .filter(covariate -> {
                    ClockPeriods clock = new ClockPeriods(
                            history.grid().period(), history.grid().zone());
                    List<Timeline> timelines = history.covariates().anywhere(covariate.name());
                    return IntStream.range(0, steps)
                            .anyMatch(step -> Float.isNaN(Timeline.first(
                                    timelines, Timeline.Span.of(time(step), clock), covariate.holds(), clock.zone())));
                })
                .map(CovariateSettings::name)
                .toList();
    }

    /** The time of a step, counted from 0. */
    public Instant time(int step) {
        return history.grid().time(slot + step);
    }
}
