package tfm.real;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import tfm.core.Progress;
import tfm.core.definition.Recipe;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.Forecaster;
import tfm.core.history.ArrayHistory;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.score.Evaluation;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.learning.DeviceChoice;
import tfm.learning.Split;
import tfm.learning.djl.Torch;
import tfm.learning.forecast.Augmentation;
import tfm.learning.forecast.Batches;
import tfm.learning.forecast.ForecastFit;
import tfm.learning.forecast.StageTrainer;
import tfm.learning.optimizer.Budget;
import tfm.learning.optimizer.TrainingLoop;

/** Rows that hold no test row. The first four fifths fit a forecaster, and the others judge it. */
record Trial(SignalStream stream, ArrayHistory history) {
    /** What becomes of a reading, given the first row that is forecast. */
    interface Trouble {
        Trouble NONE = (origin, row, value, reading) -> reading;

        float apply(long origin, long row, int value, float reading);
    }

    FlowForecaster fit(Augmentation augmentation) {
        Recipe recipe = stream.recipe(Task.FORECAST);
        Split split = Split.of(
                stream.definition().requireForecast(), List.of(readings().head(fitted())));
        InstantSource clock = InstantSource.system();
        return new ForecastFit(new Batches(stream, split, recipe.batch(), augmentation, new SplittableRandom(0)), null)
                .fit(new StageTrainer(
                        new TrainingLoop(Torch.device(DeviceChoice.CPU), clock),
                        Budget.starting(recipe, Duration.ZERO, clock),
                        Progress.SILENT))
                .forecaster();
    }

    List<Origin> origins(Trouble trouble) {
        ArrayHistory readings = readings();
        int last = history.size() - stream.definition().requireForecast().horizon();
        return Subsample.evenly(IntStream.rangeClosed(fitted(), last).boxed().toList(), 100).stream()
                .map(readings::slot)
                .map(origin -> new Origin(
                        new MappedHistory(
                                readings,
                                (row, frame) ->
                                        Tensor.floats(frame.length, i -> trouble.apply(origin, row, i, frame[i]))),
                        origin))
                .toList();
    }

    double crps(Forecaster forecaster, List<Origin> origins) {
        return Evaluation.score(stream.definition(), forecaster, origins)
                .orElseThrow()
                .crps();
    }

    private ArrayHistory readings() {
        return history.readings(stream.definition(), stream.values());
    }

    private int fitted() {
        return 4 * history.size() / 5;
    }
}
