package tfm.streamapp.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.catalog.report.ModelSummary;
import tfm.catalog.report.StreamStatus;

/**
 * All that the page shows of a stream.
 *
 * @param network the id of its {@link NetworkView}
 * @param chosen the series that was asked for, or else the first; empty if there is none
 * @param finished the ids of the recent requests for a refit that have ended for every task
 * @param live null until the chosen series has a frame
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StreamView(
        @JsonUnwrapped StreamStatus status,
        String network,
        List<String> series,
        String chosen,
        List<ModelSummary> models,
        List<String> finished,
        @Nullable Live live,
        List<AnswerView> answers,
        List<Firing> firing,
        List<CovariatePath> covariates) {
    /**
     * The chosen series. Times are epoch milliseconds, and a missing value is the text NaN. A path is that of the chosen value.
     *
     * @param arrived when the newest frame came, by the service's clock
     * @param now the newest frame
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Live(
            List<Long> times,
            long arrived,
            List<Float> history,
            float[] now,
            List<float[]> spectrum,
            LiveAccuracy accuracy,
            float @Nullable [] level,
            float @Nullable [] unit,
            @Nullable List<double[]> range,
            List<PointPath> earlier,
            @Nullable Fan forecast,
            @Nullable List<String> suspects,
            @Nullable MatchedFrame match) {}

    /** An earlier point forecast. */
    public record PointPath(List<Long> times, List<Float> point) {}

    /** A frame and its match. */
    public record MatchedFrame(long time, float[] source, List<Float> values) {}

    /** An alert, and the time of the forecast that fired it. */
    public record Firing(String question, long since) {}
}
