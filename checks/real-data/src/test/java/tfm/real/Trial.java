package tfm.real;

import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import tfm.core.Progress;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.history.ArrayHistory;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.score.Evaluation;
import tfm.core.score.ScenarioErrors;
import tfm.core.score.ScenarioScores;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.learning.DeviceChoice;
import tfm.learning.Split;
import tfm.learning.djl.Torch;
import tfm.learning.forecast.Augmentation;
import tfm.learning.forecast.Batches;
import tfm.learning.forecast.DependenceFit;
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
        return new ForecastFit(batches(stream, augmentation, 0), null)
                .fit(trainer(stream))
                .forecaster();
    }

    /** Of a forecaster whose dependence is fitted anew under another stream. */
    ScenarioScores scenarios(FlowForecaster fitted, SignalStream variant, long seed) {
        Batches batches = batches(variant, Augmentation.USUAL, seed);
        Dependence dependence = new DependenceFit(
                        batches,
                        origin -> fitted.marginals(),
                        fitted.calibration(),
                        batches.split().training(),
                        true)
                .fit(variant, null, trainer(variant), 0, 1);
        ScenarioErrors errors = new ScenarioErrors(stream, origins(Trouble.NONE));
        Evaluation.score(
                stream.definition(), new FlowForecaster(fitted.marginals(), fitted.calibration(), dependence), errors);
        return errors.scores();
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

    private Batches batches(SignalStream on, Augmentation augmentation, long seed) {
        Split split =
                Split.of(on.definition().requireForecast(), List.of(readings().head(fitted())));
        return new Batches(on, split, on.recipe(Task.FORECAST).batch(), augmentation, new SplittableRandom(seed));
    }

    private static StageTrainer trainer(SignalStream on) {
        InstantSource clock = InstantSource.system();
        return new StageTrainer(
                new TrainingLoop(Torch.device(DeviceChoice.CPU), clock),
                Budget.starting(on.recipe(Task.FORECAST), Duration.ZERO, clock),
                Progress.SILENT);
    }
}
