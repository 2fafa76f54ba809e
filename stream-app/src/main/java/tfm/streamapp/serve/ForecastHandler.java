package tfm.streamapp.serve;

import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.avro.ForecastRow;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Layout;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.marginal.Knots;
import tfm.core.history.Origin;
import tfm.core.history.TimeGrid;
import tfm.core.question.Question;
import tfm.streamapp.stage.CatalogView;

/** Scores the earlier forecasts of a series' newest frame, forecasts from it, and answers the questions. If that frame changes, all of it is done again. */
record ForecastHandler(CatalogView catalogView, HistoryStore store, Alerts alerts, Instant now) implements TaskHandler {
    @Override
    public void handle(PlacedFrame frame, BiConsumer<Topic, SpecificRecord> output) {
        if (!frame.isNews()) {
            return;
        }
        CatalogStream stream = frame.stream();
        Scoring scoring = store.scoring(frame);
        float[] usualErrors = catalogView
                .serving(stream, Task.FORECAST)
                .filter(model -> model.stream()
                        .layout()
                        .id()
                        .equals(stream.signalStream().layout().id()))
                .map(model -> model.forecaster().usualErrors())
                .orElse(new float[0]);
        scoring.score(frame, usualErrors).ifPresent(score -> {
            output.accept(Topic.SCORES, score);
            store.keep(frame, score);
        });
        StreamDefinition definition = stream.definition();
        TimeGrid grid = frame.series().history().grid();
        if (frame.series().wasForecast(frame.slot())
                || definition
                        .requireForecast()
                        .isDue(
                                grid.time(frame.previous()),
                                grid.time(frame.slot()),
                                grid.period(),
                                definition.zone())) {
            forecast(frame, scoring, output);
        }
    }

    private void forecast(PlacedFrame frame, Scoring scoring, BiConsumer<Topic, SpecificRecord> output) {
        CatalogStream stream = frame.stream();
        String series = frame.spectrum().getSeries();
        ForecastSettings settings = stream.definition().requireForecast();
        Origin origin =
                new Origin(frame.series().history().knowing(catalogView.covariates(stream, series)), frame.slot() + 1);
        ForecastRecords records = new ForecastRecords(
                stream,
                series,
                frame.spectrum().getTime(),
                catalogView.serving(stream, Task.FORECAST).orElse(null),
                origin,
                Forecaster.seed(stream.name(), series, origin),
                frame.revision());
        Scenarios scenarios = draw(records, scoring);
        Forecast forecast = records.forecast(scenarios);
        output.accept(Topic.FORECASTS, forecast);
        frame.series().markForecast(forecast.getTime(), now);
        if (settings.rows()) {
            rows(forecast, stream.signalStream().layout(), row -> output.accept(Topic.FORECAST_ROWS, row));
        }
        List<Answer> answers = records.answers(scenarios);
        answers.forEach(answer -> output.accept(Topic.ANSWERS, answer));
        alerts.update(
                stream,
                forecast,
                answers,
                name -> Question.named(stream.signalStream(), name).isPast(origin, scenarios));
    }

    /** Draws members only where something uses them, and stores what the scores of the coming frames need. */
    private Scenarios draw(ForecastRecords records, Scoring scoring) {
        StreamDefinition definition = records.stream().definition();
        ForecastSettings settings = definition.requireForecast();
        Forecaster forecaster = records.forecaster()
                .remembering(() -> store.trials(records.stream(), records.series(), records.modelId()));
        // Where members are published, the scores are theirs, so that a reader can check them.
        boolean byKnots = forecaster.hasQuantiles() && settings.emitMembers() == 0 && scoring.room() >= Knots.COUNT;
        int members = byKnots && definition.questions().isEmpty()
                ? 0
                : ForecastRecords.members(records.stream().signalStream(), settings.horizon());
        Scenarios scenarios = forecaster.forecast(definition, records.origin(), members, records.seed());
        if (byKnots) {
            scoring.keepKnots(records.origin().slot(), records.modelId(), scenarios);
        } else {
            scoring.keepMembers(records.origin().slot(), records.modelId(), scenarios);
        }
        return scenarios;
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
