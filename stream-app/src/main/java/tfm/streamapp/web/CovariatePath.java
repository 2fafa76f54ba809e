package tfm.streamapp.web;

import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import tfm.core.definition.ClockPeriods;
import tfm.core.history.Covariates;
import tfm.core.history.TimeGrid;
import tfm.core.history.Timeline;
import tfm.core.stream.SignalStream;

/** One covariate at one element, as a forecast reads it for each slot. NaN is unknown. */
public record CovariatePath(String name, List<Long> times, List<Float> values) {

    /** All of a stream's, from so many slots before the newest frame to the end of its forecast. */
    static List<CovariatePath> around(Instant newest, int past, SignalStream stream, Covariates known, String element) {
        TimeGrid grid = stream.grid(newest);
        ClockPeriods clock = new ClockPeriods(grid.period(), grid.zone());
        List<Instant> times = LongStream.rangeClosed(
                        -past, stream.definition().requireForecast().horizon())
                .mapToObj(grid::time)
                .toList();
        return stream.definition().covariates().stream()
                .map(covariate -> {
                    List<Timeline> layers = known.timelines(covariate.name(), covariate.perElement() ? element : null);
                    return new CovariatePath(
                            covariate.name(),
                            Fan.millis(times),
                            times.stream()
                                    .map(time -> Timeline.first(
                                            layers, Timeline.Span.of(time, clock), covariate.holds(), grid.zone()))
                                    .toList());
                })
                .toList();
    }
}
