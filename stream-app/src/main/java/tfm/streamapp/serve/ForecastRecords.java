package tfm.streamapp.serve;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.avro.Forecast;
import tfm.catalog.CatalogStream;
import tfm.core.definition.ForecastSettings;
import tfm.core.domain.Layout;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.WhatIf;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.question.Answer;
import tfm.core.question.Question;
import tfm.core.stream.SignalStream;
import tfm.wire.codec.Floats;

/**
 * The records that one forecast makes, on the topics and over HTTP.
 *
 * @param time of the newest frame
 * @param model null for the baseline
 */
public record ForecastRecords(
        CatalogStream stream,
        String series,
        Instant time,
        @Nullable Model model,
        Origin origin,
        long seed,
        int revision) {

    /** With as many members as the stream's questions need. */
    public Scenarios draw(WhatIf asked) {
        return draw(asked, members(stream.signalStream(), asked.horizon()));
    }

    /** Without members, it has quantiles only if the forecaster has its own. */
    public Scenarios draw(WhatIf asked, int members) {
        return asked.forecast(stream.signalStream(), forecaster(), origin, members, seed);
    }

    Forecaster forecaster() {
        return model == null ? new Baseline(stream.signalStream()) : stream.forecaster(model);
    }

    public static int members(SignalStream stream, int horizon) {
        return stream.definition().questions().isEmpty()
                ? stream.definition().requireForecast().members()
                : Question.members(stream, horizon);
    }

    public Forecast forecast(Scenarios scenarios) {
        ForecastSettings settings = stream.definition().requireForecast();
        Layout layout = stream.signalStream().layout();
        return new Forecast(
                stream.name(),
                series,
                time,
                layout.id(),
                modelId(),
                model == null ? null : model.trainedThrough(),
                seed,
                times(0, scenarios),
                Floats.list(scenarios.point()),
                settings.levels(),
                Floats.list(scenarios.quantiles(settings.levels())),
                Floats.list(Arrays.copyOf(scenarios.members(), settings.emitMembers())),
                Arrays.stream(scenarios.doubted())
                        .mapToObj(value -> layout.elements().get(value / layout.channels()))
                        .distinct()
                        .toList(),
                revision,
                origin.missingCovariates(stream.definition(), scenarios.point().length));
    }

    /** In the order of the definition. */
    public List<tfm.avro.Answer> answers(Scenarios scenarios) {
        List<Double> levels = stream.definition().requireForecast().levels();
        return Question.all(stream.signalStream()).stream()
                .map(question -> {
                    Answer answer = question.answer(scenarios);
                    return new tfm.avro.Answer(
                            stream.name(),
                            series,
                            time,
                            modelId(),
                            question.name(),
                            times(scenarios.point().length - answer.members().length, scenarios),
                            Floats.list(answer.point()),
                            levels,
                            levels.stream()
                                    .map(answer::quantile)
                                    .map(Floats::list)
                                    .toList(),
                            question.settings().hasThreshold() ? Floats.list(answer.probability()) : null,
                            revision);
                })
                .toList();
    }

    String modelId() {
        return model == null ? Baseline.ID : model.id();
    }

    private List<Instant> times(int from, Scenarios scenarios) {
        return IntStream.range(from, scenarios.point().length)
                .mapToObj(origin::time)
                .toList();
    }
}
