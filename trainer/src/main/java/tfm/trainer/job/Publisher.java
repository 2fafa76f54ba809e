package tfm.trainer.job;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.FitAttempt;
import tfm.avro.ModelEntry;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitRequest;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.StreamState;
import tfm.catalog.client.Cluster;
import tfm.core.definition.Task;
import tfm.trainer.schedule.FitHistory;
import tfm.trainer.schedule.Job;
import tfm.trainer.schedule.StreamTask;

/** Writes a refit's model and then its outcome, so that whoever sees the outcome finds the model in service. */
public final class Publisher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

    private final Catalog catalog;
    private final CatalogWriter writer;
    private final InstantSource clock;
    private final MeterRegistry meters;

    public Publisher(Cluster cluster, Catalog catalog, MeterRegistry meters) {
        this.meters = meters;
        writer = new CatalogWriter(cluster, catalog);
        // A series that starts at 1 would show no increase.
        Arrays.stream(Task.values())
                .forEach(task -> meters.timer("tfm.fit", "task", task.label(), "verdict", RefitVerdict.failed.name()));
        this.catalog = catalog;
        clock = cluster.clock();
    }

    public void begin(StreamTask streamTask, Duration budget, int count) {
        writer.begin(streamTask.stream(), streamTask.task(), new FitAttempt(clock.instant(), budget.toMillis(), count));
    }

    /** For a fit that ends without an outcome, through no fault of its own. */
    public void abandon(StreamTask streamTask) {
        writer.end(streamTask.stream(), streamTask.task());
    }

    public void fail(Job job, String cause) {
        publish(
                job,
                job.streamTask().progress(),
                new Refit.Result(RefitVerdict.failed, job.streamTask().frames(), cause, null));
    }

    /** A model that the catalog does not take is a failed fit. Other trouble with Kafka passes, and the next turn tries again. */
    void publish(Job job, long progress, Refit.Result result) {
        try {
            write(job, progress, result);
        } catch (RecordTooLargeException e) {
            fail(job, "the catalog does not take the model: " + e.getMessage());
        }
    }

    private void write(Job job, long progress, Refit.Result result) {
        StreamTask streamTask = job.streamTask();
        CatalogStream stream = streamTask.stream();
        Refit.Judged judged = result.judged();
        if (judged != null) {
            writer.publish(
                    stream,
                    judged.model(),
                    ModelEntry.newBuilder()
                            .setSignature(streamTask.signature())
                            .setCreatedAt(clock.instant())
                            .setAccepted(judged.verdict().accepted())
                            .setScores(scores(judged))
                            .setRival(judged.verdict().rival())
                            .setRivalScores(judged.verdict().rivalScores()));
        }
        meters.timer(
                        "tfm.fit",
                        "task",
                        streamTask.task().label(),
                        "verdict",
                        result.verdict().name())
                .record(catalog.snapshot()
                        .attempt(stream, streamTask.task())
                        .map(fit -> Duration.between(fit.getStartedAt(), clock.instant()))
                        .orElse(Duration.ZERO));
        String message = result.message()
                + streamTask.window().shortage().map(cause -> "; " + cause).orElse("")
                + catalog.snapshot()
                        .pinned(stream, streamTask.task())
                        .map(pin -> "; " + pin + " is pinned")
                        .orElse("");
        String model = judged == null ? null : judged.model().id();
        writer.report(
                stream,
                new RefitOutcome(
                        stream.incarnation(),
                        job.request() == null
                                ? UUID.randomUUID().toString()
                                : job.request().request().getId(),
                        streamTask.task().label(),
                        streamTask.signature(),
                        clock.instant(),
                        result.frames(),
                        progress,
                        result.verdict(),
                        model,
                        message,
                        job.isLinear()));
        writer.sweep(stream, clock.instant());
        LOG.info(
                "{}: {} {} {}: {}",
                stream.name(),
                streamTask.task().label(),
                model == null ? "refit" : "model " + model,
                result.verdict(),
                message);
    }

    /** A request for a stream that this trainer cannot load fails, so that nobody waits for it. */
    public void refuseIfDamaged(RefitRequest request) {
        if (catalog.state(request.getStream()).orElse(null) instanceof StreamState.Damaged damaged) {
            Arrays.stream(Task.values())
                    .filter(task ->
                            request.getTask() == null || request.getTask().equals(task.label()))
                    .forEach(task -> writer.report(
                            request::getIncarnation,
                            new RefitOutcome(
                                    request.getIncarnation(),
                                    request.getId(),
                                    task.label(),
                                    "",
                                    clock.instant(),
                                    0,
                                    0L,
                                    RefitVerdict.failed,
                                    null,
                                    "the trainer cannot load the stream: " + damaged.cause(),
                                    false)));
        }
    }

    /** The gate's few frames may all lie in one night, so the live scores are held against those of the validation frames. */
    private static Map<String, Double> scores(Refit.Judged judged) {
        Map<String, Double> scores = new LinkedHashMap<>(judged.verdict().scores());
        Optional.ofNullable(judged.model().validation().get("crps"))
                .ifPresent(crps -> scores.put(FitHistory.USUAL_CRPS, crps));
        return scores;
    }

    @Override
    public void close() {
        writer.close();
    }
}
