package tfm.trainer.schedule;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import tfm.avro.FitAttempt;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitVerdict;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;

/**
 * What the catalog remembers of a task's fits, and so all that its schedule needs after a restart.
 *
 * @param outcomes newest first
 * @param attempt a fit that began and did not end
 * @param judged the lowest CRPS that a forecaster which is still kept had on its validation frames, or else at the gate
 */
public record FitHistory(List<RefitOutcome> outcomes, Optional<FitAttempt> attempt, OptionalDouble judged) {
    public static final String USUAL_CRPS = "validationCrps";

    public static FitHistory of(Catalog catalog, StreamTask streamTask) {
        CatalogStream stream = streamTask.stream();
        return new FitHistory(
                catalog.snapshot().outcomes(stream, streamTask.task()),
                catalog.snapshot().attempt(stream, streamTask.task()),
                catalog.snapshot().models(stream).stream()
                        .filter(model ->
                                model.getAccepted() && model.getSignature().equals(streamTask.signature()))
                        .flatMap(model -> Stream.ofNullable(model.getScores()
                                .getOrDefault(USUAL_CRPS, model.getScores().get("crps"))))
                        .mapToDouble(Double::doubleValue)
                        .min());
    }

    Optional<RefitOutcome> last() {
        return outcomes.stream().findFirst();
    }

    /** The last outcome, if it was under these settings. */
    Optional<RefitOutcome> last(String signature) {
        return last().filter(outcome -> outcome.getSignature().equals(signature));
    }

    /** How often a fit has begun since the last outcome. */
    public int attempts() {
        return attempt.map(FitAttempt::getCount).orElse(0);
    }

    /** In a row, up to now. */
    long failures() {
        return outcomes.stream()
                .takeWhile(outcome -> outcome.getVerdict() == RefitVerdict.failed)
                .count();
    }

    /** When the task last had the trainer. */
    public Instant lastTurn() {
        return attempt.map(FitAttempt::getStartedAt)
                .or(() -> last().map(RefitOutcome::getFinishedAt))
                .orElse(Instant.EPOCH);
    }
}
