package tfm.streamapp.serve;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import tfm.avro.Forecast;
import tfm.avro.ForecastRow;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.Task;
import tfm.core.domain.Layout;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.SkipCounter;
import tfm.wire.codec.Floats;

/** Scores the earlier forecasts of a series' newest frame, and forecasts from it. */
record ForecastHandler(CatalogView catalogView, HistoryStore store, SkipCounter late) implements TaskHandler {
    @Override
    public void handle(LiveFrame frame, BiConsumer<Topic, SpecificRecord> output) {
        if (!frame.newest()) {
            late.add(
                    frame.spectrum(),
                    "when its newest slot was " + frame.series().newest());
            return;
        }
        CatalogStream stream = frame.stream();
        Scoring scoring = store.scoring(stream, frame.spectrum().getSeries());
        scoring.score(frame.spectrum(), frame.slot(), frame.sent())
                .ifPresent(score -> output.accept(Topic.SCORES, score));
        Forecast forecast = forecast(stream, frame.spectrum(), new Origin(frame.series(), frame.slot() + 1), scoring);
        output.accept(Topic.FORECASTS, forecast);
        if (stream.definition().requireForecast().rows()) {
            rows(forecast, stream.signalStream().layout(), row -> output.accept(Topic.FORECAST_ROWS, row));
        }
    }

    /** Makes the forecast, and stores it to be scored when its frames arrive. */
    private Forecast forecast(CatalogStream stream, Spectrum frame, Origin origin, Scoring scoring) {
        ForecastSettings settings = stream.definition().requireForecast();
        Optional<Model> model = catalogView.serving(stream, Task.FORECAST);
        Forecaster forecaster = model.map(stream::forecaster).orElseGet(() -> new Baseline(stream.signalStream()));
        String id = model.map(Model::id).orElse(Baseline.ID);
        long seed = Forecaster.seed(stream.name(), frame.getSeries(), origin);
        Scenarios scenarios = forecaster.forecast(stream.definition(), origin, seed);
        scoring.keep(origin.slot(), id, scenarios);
        return new Forecast(
                stream.name(),
                frame.getSeries(),
                frame.getTime(),
                stream.signalStream().layout().id(),
                id,
                model.map(Model::trainedThrough).orElse(null),
                seed,
                IntStream.range(0, settings.horizon()).mapToObj(origin::time).toList(),
                Floats.list(scenarios.point()),
                settings.levels(),
                Floats.list(scenarios.quantiles(settings.levels())),
                Floats.list(Arrays.copyOf(scenarios.members(), settings.emitMembers())));
    }

    /** A row for each step of each value. */
    private static void rows(Forecast forecast, Layout layout, Consumer<ForecastRow> sink) {
        List<List<Float>> lower = forecast.getQuantiles().get(0);
        List<List<Float>> upper =
                forecast.getQuantiles().get(forecast.getLevels().size() - 1);
        for (int step = 0; step < forecast.getTimes().size(); step++) {
            for (int value = 0; value < layout.values(); value++) {
                sink.accept(new ForecastRow(
                        forecast.getStream(),
                        forecast.getSeries(),
                        layout.elements().get(value / layout.channels()),
                        value % layout.channels(),
                        forecast.getTime(),
                        forecast.getTimes().get(step),
                        step + 1,
                        forecast.getModel(),
                        forecast.getPoint().get(step).get(value),
                        lower.get(step).get(value),
                        upper.get(step).get(value)));
            }
        }
    }
}
