package tfm.streamapp.topology;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import tfm.avro.Forecast;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.Topic;
import tfm.core.definition.ForecastSettings;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.wire.BadRecordException;
import tfm.wire.Floats;
import tfm.wire.SingleObject;

/** Keeps each series' history, and forecasts from each live frame that is its newest. */
final class ForecastStage extends Stage {
    private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(30);
    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(10);

    private final Directory directory;
    private final SeriesQuota quota;
    private final LateFrames late = new LateFrames();
    private HistoryStore store;

    @SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
    ForecastStage(Directory directory, Outputs outputs, SeriesQuota quota) {
        super(outputs, Topic.FORECASTS);
        this.directory = directory;
        this.quota = quota;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        store = new HistoryStore(context);
        quota.join(store);
        context.schedule(SWEEP_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> store.sweep(directory::incarnations));
        context.schedule(REPORT_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> late.report());
    }

    @Override
    public void close() {
        quota.leave(store);
    }

    @Override
    void handle(Record<String, byte[]> record) {
        Spectrum spectrum = SingleObject.decode(record.value(), Spectrum.class);
        try {
            directory.stream(spectrum.getStream())
                    .filter(stream -> stream.definition().forecast() != null)
                    .ifPresent(stream ->
                            stream.readings(spectrum).ifPresent(readings -> observe(stream, spectrum, readings)));
        } catch (BadRecordException e) {
            throw e.inStream(spectrum.getStream());
        }
    }

    private void observe(CatalogStream stream, Spectrum spectrum, float[] readings) {
        StoredSeries series = store.find(stream, spectrum.getSeries()).orElseGet(() -> {
            quota.checkRoomIn(stream);
            return store.create(stream, spectrum.getSeries(), spectrum.getTime());
        });
        long slot = series.grid().slot(spectrum.getTime());
        boolean newest = series.put(slot, readings);
        if (newest && !spectrum.getBackfill()) {
            emit(stream.key(spectrum.getSeries()), forecast(stream, spectrum, new Origin(series, slot + 1)));
        } else if (!spectrum.getBackfill()) {
            late.add(stream.key(spectrum.getSeries()), spectrum.getTime(), series.newest());
        }
    }

    private Forecast forecast(CatalogStream stream, Spectrum spectrum, Origin origin) {
        ForecastSettings settings = stream.definition().requireForecast();
        Optional<Model> model = directory.serving(stream);
        Forecaster forecaster = model.map(Model::forecaster).orElseGet(() -> new Baseline(stream.stream()));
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
