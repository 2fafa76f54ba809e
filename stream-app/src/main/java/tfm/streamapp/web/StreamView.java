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
 * @param live null until the chosen series has a frame
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StreamView(
        @JsonUnwrapped StreamStatus status,
        String network,
        String clock,
        List<String> series,
        String chosen,
        List<ModelSummary> models,
        @Nullable Live live) {
    /** The chosen series. Times are epoch milliseconds, and a missing value is the text NaN. A path is that of the chosen value. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Live(
            List<Long> times,
            List<Float> history,
            float[] now,
            List<float[]> spectrum,
            List<StepErrors> steps,
            float @Nullable [] level,
            float @Nullable [] unit,
            @Nullable List<double[]> range,
            List<PointPath> forecasts,
            @Nullable Fan forecast,
            @Nullable Double anomaly,
            @Nullable List<String> suspects,
            @Nullable MatchedFrame match) {}

    /** One step's live error and coverage, and the error of repeating the last value. */
    public record StepErrors(int step, double mae, double baseline, double coverage) {}

    /** An earlier point forecast. */
    public record PointPath(List<Long> times, List<Float> point) {}

    /** The newest forecast: the point for all values, and paths of the quantiles and of some members. */
    public record Fan(
            long time,
            String model,
            List<List<Float>> point,
            List<Double> levels,
            List<List<Float>> quantiles,
            List<List<Float>> scenarios) {}

    /** A frame and its match. */
    public record MatchedFrame(float[] source, List<Float> values) {}
}
