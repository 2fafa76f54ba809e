package tfm.trainer;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.RefitVerdict;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.Durations;
import tfm.core.history.ArrayHistory;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.learning.FitException;
import tfm.learning.Gate;
import tfm.learning.Learner;
import tfm.learning.Split;

/** One fit and its judgement. It touches nothing but its arguments, so it can be cancelled at any point. */
record Refit(
        Learner learner,
        SignalStream stream,
        Map<String, ArrayHistory> series,
        @Nullable Model serving,
        Duration budget)
        implements Callable<Refit.Result> {
    private static final Logger LOG = LoggerFactory.getLogger(Refit.class);

    /** A model with the gate's verdict on it. */
    record Judged(Model model, Gate.Verdict verdict) {}

    /** How the refit of a window of so many frames ended. */
    record Result(
            RefitVerdict verdict,
            int frames,
            String message,
            @Nullable Judged judged) {}

    @Override
    public Result call() {
        int frames = series.values().stream().mapToInt(ArrayHistory::size).sum();
        LOG.info("{}: fitting on {} frames, for at most {}", stream.name(), frames, Durations.format(budget));
        try {
            Split split = Split.holdingOut(stream.definition().requireForecast(), series);
            Model model = learner.forecaster(stream, split, budget, frames, Progress.SILENT);
            return Gate.judge(stream, model, serving, split)
                    .map(verdict -> new Result(
                            verdict.accepted() ? RefitVerdict.accepted : RefitVerdict.rejected,
                            frames,
                            verdict.summary(),
                            new Judged(model, verdict)))
                    .orElseGet(() -> new Result(
                            RefitVerdict.skipped,
                            frames,
                            "no held-out reading is new to both models, so they cannot be compared",
                            null));
        } catch (InputException e) {
            return new Result(RefitVerdict.skipped, frames, String.valueOf(e.getMessage()), null);
        } catch (FitException | CancellationException e) {
            return new Result(RefitVerdict.failed, frames, String.valueOf(e.getMessage()), null);
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("{}: the fit broke", stream.name(), e);
            return new Result(RefitVerdict.failed, frames, e.toString(), null);
        }
    }
}
