package tfm.trainer.job;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.RefitVerdict;
import tfm.catalog.covariates.CovariateLog;
import tfm.catalog.define.Redefinition;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.Task;
import tfm.core.domain.Layout;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.learning.FitException;
import tfm.learning.FrameSplit;
import tfm.learning.Learner;
import tfm.learning.Pool;
import tfm.learning.Split;
import tfm.learning.gate.Verdict;
import tfm.learning.task.TrainingData;
import tfm.trainer.schedule.Job;
import tfm.trainer.schedule.StreamTask;
import tfm.trainer.window.Window;

/** One fit and its judgement. It touches nothing but a snapshot of its frames, so it can be cancelled at any point. */
public final class Refit implements Callable<Refit.Result>, TrainingData.Source {
    private static final Logger LOG = LoggerFactory.getLogger(Refit.class);

    private final Learner learner;
    private final Task task;
    private final SignalStream stream;
    private final int frames;
    private final Window.Snapshot own;
    private final Window.@Nullable Snapshot target;
    private final @Nullable Model rival;
    private final Job job;

    /** A model with the gate's verdict on it. */
    record Judged(Model model, Verdict verdict) {}

    /** How the refit of a window of so many frames ended. */
    public record Result(
            RefitVerdict verdict,
            int frames,
            String message,
            @Nullable Judged judged) {}

    /** The learner has the model to go on from, and the serving one is the rival. */
    public Refit(Learner learner, Job job, CovariateLog covariates, @Nullable Model rival) {
        StreamTask streamTask = job.streamTask();
        this.learner = learner;
        this.job = job;
        this.rival = rival;
        task = streamTask.task();
        stream = streamTask.stream().signalStream();
        frames = streamTask.frames();
        own = streamTask.window().snapshot();
        if (task == Task.FORECAST && !stream.definition().covariates().isEmpty()) {
            covariates.catchUp();
            own.series().replaceAll((name, series) -> series.with(covariates.of(streamTask.stream(), name)));
        }
        target = streamTask.target() == null ? null : streamTask.target().snapshot();
    }

    @Override
    public Result call() {

        try {
            return fit().map(this::result)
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

    private Result result(Judged judged) {
        // Its entry in the catalog would replace that of the serving model, which has the same id.
        if (rival != null && rival.id().equals(judged.model.id())) {
            return new Result(RefitVerdict.rejected, frames, "training did not improve on the serving model", null);
        }
        return new Result(
                judged.verdict.accepted() ? RefitVerdict.accepted : RefitVerdict.rejected,
                frames,
                judged.verdict.summary(),
                judged);
    }

    private Optional<Judged> fit() {
        TrainingData data = TrainingData.of(task, this);
        Model model = job.isLinear() && data instanceof TrainingData.Forecasting forecasting
                ? Learner.linearForecaster(stream, forecasting.split())
                : data.fit(learner, stream, job.budget(), frames, Progress.SILENT);
        return data.judge(stream, model, rival).map(verdict -> new Judged(model, verdict));
    }

    @Override
    public Split series() {
        ForecastSettings settings = stream.definition().requireForecast();
        return job.isLinear() ? Split.holdingOutMore(settings, own.series()) : Split.holdingOut(settings, own.series());
    }

    @Override
    public FrameSplit frames() {
        return split(own);
    }

    @Override
    public TrainingData.Matching bothSides() {
        FrameSplit targets = split(matchTarget());
        return new TrainingData.Matching(split(own), targets);
    }

    private Window.Snapshot matchTarget() {
        if (target == null) {
            throw new InputException("the target stream "
                    + Objects.requireNonNull(stream.definition().match()).to() + " is not defined yet");
        }
        Redefinition.mismatch(stream, target.stream()).ifPresent(problem -> {
            throw new InputException(problem);
        });
        return target;
    }

    /** In this stream's order of elements. */
    private FrameSplit split(Window.Snapshot side) {
        Layout theirs = side.stream().layout();
        boolean same = theirs.id().equals(stream.layout().id());
        try {
            return FrameSplit.holdingOut(
                    Pool.of(
                            stream.definition(),
                            side.series().values().stream()
                                    .map(series -> series.frames().stream()
                                            .map(frame -> same
                                                    ? frame
                                                    : stream.layout().adopt(theirs, frame))
                                            .toList())
                                    .toList()),
                    side.newest(),
                    rival == null ? Set.of() : rival.seen().hashes());
        } catch (InputException e) {
            throw e.in(side.stream().name());
        }
    }
}
