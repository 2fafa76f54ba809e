package tfm.trainer.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.client.Cluster;
import tfm.catalog.covariates.CovariateLog;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.model.Model;
import tfm.learning.Learner;
import tfm.trainer.schedule.FitHistory;
import tfm.trainer.schedule.Job;
import tfm.trainer.schedule.StreamTask;

/** Runs jobs on other threads, and publishes how they end. */
public final class Fits implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Fits.class);

    /** A fit that has ended its trainer this often counts as failed, or one stream could keep every trainer down. */
    private static final int MOST_ATTEMPTS = 3;

    private final Learner learner;
    private final Catalog catalog;
    private final CovariateLog covariates;
    private final Publisher publisher;
    private final ExecutorService fitter;
    private final List<Running> running = new ArrayList<>();

    /** {@code progress} is the sum of the window's spectrum offsets when the fit began. */
    private record Running(Job job, long progress, Optional<String> rival, Future<Refit.Result> fit) {}

    /** The fitter must run two fits at once. It is shut down with this. */
    public Fits(Cluster cluster, Catalog catalog, Learner learner, Publisher publisher, ExecutorService fitter) {
        this.learner = learner;
        this.catalog = catalog;
        this.publisher = publisher;
        this.fitter = fitter;
        covariates = new CovariateLog(
                cluster, catalog, cluster.settings().openRegistry().orElse(null), StreamDefinition.MAX_VALUES);
    }

    public List<Job> running() {
        return running.stream().map(Running::job).toList();
    }

    /** In place of any that runs for the same task. */
    public void start(Job job) {
        StreamTask streamTask = job.streamTask();
        running.stream()
                .filter(one -> one.job.streamTask().equals(streamTask))
                .findAny()
                .ifPresent(this::abandon);
        int attempts = FitHistory.of(catalog, streamTask).attempts();
        if (attempts >= MOST_ATTEMPTS) {
            publisher.fail(job, "the trainer died " + attempts + " times during this fit; it may lack the memory");
            return;
        }
        Optional<Model> rival = rival(job);
        Refit refit = new Refit(
                learner.from(catalog.warmStart(streamTask.stream(), streamTask.task())
                        .orElse(null)),
                job,
                covariates,
                rival.orElse(null));
        publisher.begin(streamTask, job.budget(), attempts + 1);
        LOG.info(
                "{}: fitting to {} on {} frames, {}, since {}",
                streamTask.stream().name(),
                streamTask.task().label(),
                streamTask.frames(),
                job.isLinear() ? "the linear parts alone" : "for at most " + Durations.format(job.budget()),
                job.cause());
        running.add(new Running(job, streamTask.progress(), rival.map(Model::id), fitter.submit(refit)));
    }

    /** Publishes those that are done. Cancels those that are no longer wanted, or whose model to beat was replaced. */
    public void collect(Predicate<Job> isWanted) {
        for (Running one : List.copyOf(running)) {
            if (!isWanted.test(one.job) || !rival(one.job).map(Model::id).equals(one.rival)) {
                abandon(one);
            } else if (one.fit.isDone()) {
                publisher.publish(one.job, one.progress, result(one.fit));
                running.remove(one);
            }
        }
    }

    @Override
    public void close() {
        List.copyOf(running).forEach(this::abandon);
        fitter.shutdownNow();
        covariates.close();
    }

    private Optional<Model> rival(Job job) {
        return catalog.rival(job.streamTask().stream(), job.streamTask().task());
    }

    private void abandon(Running dropped) {
        dropped.fit.cancel(true);
        running.remove(dropped);
        publisher.abandon(dropped.job.streamTask());
    }

    private static Refit.Result result(Future<Refit.Result> done) {
        try {
            return done.get();
        } catch (InterruptedException | ExecutionException e) {
            LOG.error("The fit broke", e);
            return new Refit.Result(RefitVerdict.failed, 0, String.valueOf(e.getMessage()), null);
        }
    }
}
