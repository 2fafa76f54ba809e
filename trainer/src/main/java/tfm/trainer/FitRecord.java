package tfm.trainer;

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
 * @param judged the lowest CRPS that the gate measured for a forecaster that is still kept
 */
record FitRecord(List<RefitOutcome> outcomes, Optional<FitAttempt> attempt, OptionalDouble judged) {
    static FitRecord of(Catalog catalog, Assignment assignment) {
        CatalogStream stream = assignment.stream();
        return new FitRecord(
                catalog.outcomes(stream, assignment.task()),
                catalog.attempt(stream, assignment.task()),
                catalog.models(stream).stream()
                        .filter(model ->
                                model.getAccepted() && model.getSignature().equals(assignment.signature()))
                        .flatMap(model -> Stream.ofNullable(model.getScores().get("crps")))
                        .mapToDouble(Double::doubleValue)
                        .min());
    }

    Optional<RefitOutcome> last() {
        return outcomes.stream().findFirst();
    }

    /** How often a fit has begun since the last outcome. */
    int attempts() {
        return attempt.map(FitAttempt::getCount).orElse(0);
    }

    /** In a row, up to now. */
    long failures() {
        return outcomes.stream()
                .takeWhile(outcome -> outcome.getVerdict() == RefitVerdict.failed)
                .count();
    }

    /** When the task last had the trainer. */
    Instant lastTurn() {
        return attempt.map(FitAttempt::getStartedAt)
                .or(() -> last().map(RefitOutcome::getFinishedAt))
                .orElse(Instant.EPOCH);
    }
}
