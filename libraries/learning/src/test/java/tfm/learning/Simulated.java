package tfm.learning;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Grid;
import tfm.core.forecast.Scenarios;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Evaluation;
import tfm.core.score.Scores;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** A stream on a grid with frames from a formula, which starts on a Monday. */
record Simulated(SignalStream stream, ArrayHistory history) {
    /** The reading of an element in a row. */
    interface Formula {
        double at(int row, int element);
    }

    static Simulated of(int rows, int columns, String settings, int length, Formula formula) {
        SignalStream stream = SignalStream.of(
                StreamDefinition.parse("name: s\ndomain: {grid: [%d, %d]}\n%s".formatted(rows, columns, settings)),
                new Grid(rows, columns, false, false).domain(0, false));
        return new Simulated(
                stream,
                ArrayHistory.of(
                        stream.grid(Instant.parse("2024-01-01T00:00:00Z")),
                        IntStream.range(0, length)
                                .mapToObj(row -> Tensor.floats(rows * columns, element -> formula.at(row, element)))
                                .toArray(float[][]::new)));
    }

    /** Of the first rows. */
    Split split(int rows) {
        return Split.of(stream.definition().requireForecast(), List.of(history.head(rows)));
    }

    Model linear(int rows) {
        return Model.decode(Learner.linearForecaster(stream, split(rows)).encode());
    }

    Model fit(Model from, Split split) {
        return Model.decode(Devices.learner()
                .from(from)
                .forecaster(stream, split, Duration.ZERO, 1, Progress.SILENT)
                .encode());
    }

    /** Up to the last that has a whole horizon. */
    List<Origin> origins(int from, int step) {
        return IntStream.iterate(
                        from,
                        row -> row + stream.definition().requireForecast().horizon() <= history.size(),
                        row -> row + step)
                .mapToObj(row -> new Origin(history, row))
                .toList();
    }

    Scores score(Model model, int from, int step) {
        return Evaluation.score(stream.definition(), model.forecaster(), origins(from, step))
                .orElseThrow();
    }

    Scenarios forecast(Model model, int row) {
        return model.forecaster().forecast(stream.definition(), new Origin(history, row), row);
    }
}
