package tfm.streamapp.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.core.domain.Layout;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.WhatIf;
import tfm.core.history.CovariateBuffer;
import tfm.core.history.CovariateNames;
import tfm.core.history.Covariates;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.streamapp.recent.RecentSeries;
import tfm.streamapp.serve.ForecastRecords;
import tfm.streamapp.serve.StoredSeries;

/**
 * The body of a what-if. Throws {@link InputException} for whatever is wrong with it.
 *
 * @param changed each covariate's values by step, with NaN where it stays as it was sent
 */
record WhatIfRequest(
        SignalStream stream,
        WhatIf whatIf,
        Map<String, float[]> changed,
        @Nullable Long seed) {

    private static final List<String> FIELDS = List.of("given", "covariates", "horizon", "seed");

    /** Each member is a forecast of its own for each further horizon, and a caller waits. */
    private static final int MOST_HORIZONS = 8;

    static WhatIfRequest of(JsonNode body, SignalStream stream) {
        body.fieldNames()
                .forEachRemaining(field -> require(FIELDS.contains(field), "'" + field + "' is not one of " + FIELDS));
        int own = stream.definition().requireForecast().horizon();
        long asked = Objects.requireNonNullElse(whole(body, "horizon"), (long) own);
        require(
                asked >= 1 && asked <= (long) MOST_HORIZONS * own,
                "'horizon' is %d, but over HTTP it is from 1 to %d".formatted(asked, MOST_HORIZONS * own));
        int horizon = (int) asked;
        stream.checkRoomFor(ForecastRecords.members(stream, horizon), horizon);
        float[][] given = Stream.generate(() -> Tensor.floats(stream.values(), i -> Double.NaN))
                .limit(horizon)
                .toArray(float[][]::new);
        Layout columns = stream.layout().columns();
        byName(body, "given", horizon).forEach((id, steps) -> {
            int value = columns.indexOf(id);
            require(
                    value >= 0,
                    "'%s' is not an element of %s, such as '%s'"
                            .formatted(id, stream.name(), columns.elements().get(0)));
            IntStream.range(0, horizon).forEach(step -> given[step][value] = steps[step]);
        });
        Map<String, float[]> changed = byName(body, "covariates", horizon);
        changed.keySet().forEach(new CovariateNames(stream.definition(), stream.layout())::require);
        return new WhatIfRequest(stream, new WhatIf(horizon, given), changed, whole(body, "seed"));
    }

    /** Of a forecast from the series' newest frame, under the changed covariates. */
    ForecastRecords records(Backend.Connected kafka, CatalogStream defined, String series) {
        RecentSeries recent = kafka.series(defined, series);
        StoredSeries frames = recent.history();
        Origin origin = new Origin(frames, recent.head() + 1);
        kafka.covariates().catchUp();
        frames.knowing(covariates(origin).over(kafka.covariates().of(defined, series)));
        return new ForecastRecords(
                defined,
                series,
                origin.time(-1),
                kafka.catalog().serving(defined, Task.FORECAST).orElse(null),
                origin,
                Objects.requireNonNullElseGet(seed, () -> Forecaster.seed(defined.name(), series, origin)),
                0);
    }

    /** The changed ones alone, for the steps from an origin. */
    private Covariates covariates(Origin origin) {
        CovariateBuffer buffer = new CovariateBuffer(stream.definition(), stream.layout());
        changed.forEach((name, steps) -> IntStream.rangeClosed(0, steps.length)
                .forEach(step -> buffer.put(origin.time(step), name, step < steps.length ? steps[step] : Float.NaN)));
        return buffer.covariates();
    }

    private static Map<String, float[]> byName(JsonNode body, String field, int horizon) {
        require(!body.hasNonNull(field) || body.get(field).isObject(), "'" + field + "' must be an object by name");
        Map<String, float[]> all = new LinkedHashMap<>();
        body.path(field).forEachEntry((name, numbers) -> {
            require(
                    numbers.size() <= horizon,
                    "'%s' has %d values, but the horizon has %d steps".formatted(name, numbers.size(), horizon));
            all.put(name, Tensor.floats(horizon, step -> {
                JsonNode number = numbers.isArray() ? numbers.path(step) : numbers;
                require(
                        number.isNumber() || number.isNull() || number.isMissingNode(),
                        "'" + name + "' must be a number, or a list of numbers and nulls");
                return number.isNumber() ? number.doubleValue() : Double.NaN;
            }));
        });
        return all;
    }

    private static @Nullable Long whole(JsonNode body, String field) {
        JsonNode number = body.path(field);
        require(
                !body.hasNonNull(field) || (number.canConvertToExactIntegral() && number.canConvertToLong()),
                "'" + field + "' must be a whole number");
        return number.isNumber() ? number.longValue() : null;
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw new InputException(problem);
        }
    }
}
