package tfm.core.forecast.covariate;

import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import tfm.core.definition.ClockPeriods;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Covariates;
import tfm.core.history.History;
import tfm.core.history.Timeline;
import tfm.core.stream.SignalStream;

/** A series' covariates by slot. It is for one thread. */
public final class CovariateReader {

    /** The last day of any month counts as this one. */
    public static final int LAST_DAY = 31;

    private final StreamDefinition definition;
    private final History history;
    private final int channels;

    /** As [covariate][element], with one for all elements unless it is {@code perElement}. */
    private final List<List<List<Timeline>>> timelines;

    public CovariateReader(SignalStream stream, History history) {
        definition = stream.definition();
        this.history = history;
        channels = stream.layout().channels();
        Covariates known = history.covariates();
        timelines = definition.covariates().stream()
                .map(one -> one.perElement()
                        ? stream.layout().elements().stream()
                                .map(element -> known.timelines(one.name(), element))
                                .toList()
                        : List.of(known.timelines(one.name(), null)))
                .toList();
    }

    /** The number for a value of a frame, from an array that has one for each or one for all. */
    public static float of(float[] numbers, int value) {
        return numbers[numbers.length == 1 ? 0 : value];
    }

    /** One number for all values of a frame, or one for each. NaN is unknown. After the definition's covariates comes the day of the month. */
    public float[] at(int covariate, long slot) {
        if (covariate == timelines.size()) {
            LocalDate day = LocalDate.ofInstant(history.grid().time(slot), definition.zone());
            return new float[] {day.getDayOfMonth() == day.lengthOfMonth() ? LAST_DAY : day.getDayOfMonth()};
        }
        List<List<Timeline>> byElement = timelines.get(covariate);
        float[] numbers = new float[byElement.size() == 1 ? 1 : byElement.size() * channels];
        Arrays.fill(numbers, Float.NaN);
        if (history.showsCovariates(slot)) {
            Timeline.Span span = Timeline.Span.of(
                    history.grid().time(slot), new ClockPeriods(history.grid().period(), definition.zone()));
            Duration holds = definition.covariates().get(covariate).holds();
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] = Timeline.first(byElement.get(i / channels), span, holds, definition.zone());
            }
        }
        return numbers;
    }
}
