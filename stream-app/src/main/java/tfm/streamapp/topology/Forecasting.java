package tfm.streamapp.topology;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import tfm.avro.Forecast;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.Task;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.wire.Floats;

/** Keeps each series' history, and forecasts from each live frame that is its newest. */
record Forecasting(Directory directory, HistoryStore store, SeriesQuota quota, Tally late) {
    Optional<Forecast> observe(CatalogStream stream, Spectrum spectrum, float[] readings) {
        StoredSeries series = store.find(stream, spectrum.getSeries()).orElseGet(() -> {
            quota.checkRoomIn(stream);
            return store.create(stream, spectrum.getSeries(), spectrum.getTime());
        });
        long slot = series.grid().slot(spectrum.getTime());
        boolean newest = series.put(slot, readings);
        if (newest && !spectrum.getBackfill()) {
            return Optional.of(forecast(stream, spectrum, new Origin(series, slot + 1)));
        }
        if (!spectrum.getBackfill()) {
            late.add(spectrum, "when its newest slot was " + series.newest());
        }
        return Optional.empty();
    }

    private Forecast forecast(CatalogStream stream, Spectrum spectrum, Origin origin) {
        ForecastSettings settings = stream.definition().requireForecast();
        Optional<Model> model = directory.serving(stream, Task.FORECAST);
        Forecaster forecaster = model.<Forecaster>map(Model::forecaster).orElseGet(() -> new Baseline(stream.stream()));
        long seed = Forecaster.seed(stream.name(), spectrum.getSeries(), origin);
        Scenarios scenarios = forecaster.forecast(stream.definition(), origin, seed);
        return new Forecast(
                stream.name(),
                spectrum.getSeries(),
                spectrum.getTime(),
                stream.stream().layout().id(),
                model.map(Model::id).orElse(Baseline.ID),
                model.map(Model::trainedThrough).orElse(null),
                seed,
                IntStream.range(0, settings.horizon()).mapToObj(origin::time).toList(),
                Floats.list(scenarios.point()),
                settings.levels(),
                Floats.list(scenarios.quantiles(settings.levels())),
                Floats.list(Arrays.copyOf(scenarios.members(), settings.emitMembers())));
    }
}
