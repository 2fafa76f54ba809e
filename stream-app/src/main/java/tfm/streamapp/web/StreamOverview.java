package tfm.streamapp.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.avro.Alert;
import tfm.avro.SeriesState;
import tfm.catalog.report.StreamStatus;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Baseline;
import tfm.streamapp.recent.Rejected;

/**
 * One stream in the list of all.
 *
 * @param arrived when any series last got a frame, in epoch milliseconds of the service's clock
 * @param concerns the gravest first
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StreamOverview(
        StreamStatus status,
        @Nullable String description,
        int series,
        @Nullable Long arrived,
        List<Concern> concerns) {

    /** What needs attention comes first, and then the names decide. */
    static final Comparator<StreamOverview> BY_ATTENTION = Comparator.comparing(
                    (StreamOverview one) -> one.concerns.isEmpty() ? Severity.NOTE : one.concerns.get(0).severity)
            .thenComparing(one -> one.status.name());

    private static final int SILENT_PERIODS = 3;
    private static final Duration SHORTEST_SILENCE = Duration.ofMinutes(1);
    private static final Duration FRESH_REJECTION = Duration.ofHours(1);
    private static final int LISTED_ALERTS = 5;

    /** A note needs no attention. */
    public enum Severity {
        ALARM,
        WARNING,
        NOTE
    }

    /** A sentence, and the series that it is about. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Concern(
            Severity severity, String text, @Nullable String series) {}

    /** What is known of a stream beside its status. The rejections may be of any stream, and come newest first. */
    record Signs(Map<String, SeriesState> series, List<Alert> firing, List<Rejected> rejections, Instant now) {}

    static StreamOverview damaged(StreamStatus status) {
        return new StreamOverview(
                status,
                null,
                0,
                null,
                List.of(new Concern(Severity.ALARM, "It cannot be loaded: " + status.problem(), null)));
    }

    static StreamOverview of(StreamStatus status, StreamDefinition definition, Signs signs) {
        return new StreamOverview(
                status,
                definition.description(),
                signs.series.size(),
                signs.series.values().stream()
                        .map(state -> state.getTouched().toEpochMilli())
                        .max(Comparator.naturalOrder())
                        .orElse(null),
                Stream.of(
                                alerts(signs),
                                silence(definition.period(), signs).stream(),
                                rejection(status.name(), signs).stream(),
                                status.tasks().stream().flatMap(StreamOverview::concerns))
                        .flatMap(concerns -> concerns)
                        .sorted(Comparator.comparing(Concern::severity))
                        .toList());
    }

    private static Stream<Concern> alerts(Signs signs) {
        List<Concern> all = signs.firing.stream()
                .map(alert -> new Concern(
                        Severity.ALARM, "The alert '" + alert.getQuestion() + "' is firing.", alert.getSeries()))
                .toList();
        return all.size() <= LISTED_ALERTS
                ? all.stream()
                : Stream.concat(
                        all.stream().limit(LISTED_ALERTS - 1),
                        Stream.of(new Concern(
                                Severity.ALARM, (all.size() - LISTED_ALERTS + 1) + " more alerts are firing.", null)));
    }

    private static Optional<Concern> silence(@Nullable Duration period, Signs signs) {
        if (signs.series.isEmpty()) {
            return Optional.of(new Concern(Severity.NOTE, "It has no frames yet.", null));
        }
        if (period == null) {
            return Optional.empty();
        }
        Instant due = signs.now.minus(Collections.max(List.of(SHORTEST_SILENCE, period.multipliedBy(SILENT_PERIODS))));
        long silent = signs.series.values().stream()
                .filter(state -> state.getTouched().isBefore(due))
                .count();
        if (silent == signs.series.size()) {
            return Optional.of(new Concern(Severity.WARNING, "Its frames have stopped coming.", null));
        }
        return silent == 0
                ? Optional.empty()
                : Optional.of(new Concern(
                        Severity.NOTE,
                        "Frames have stopped in %d of its %d series.".formatted(silent, signs.series.size()),
                        null));
    }

    private static Optional<Concern> rejection(String stream, Signs signs) {
        return signs.rejections.stream()
                .filter(one -> stream.equals(one.stream()) && one.time().isAfter(signs.now.minus(FRESH_REJECTION)))
                .findFirst()
                .map(one -> new Concern(
                        Severity.WARNING, "A record was rejected in the last hour: " + one.reason() + ".", null));
    }

    private static Stream<Concern> concerns(StreamStatus.TaskStatus task) {
        Stream.Builder<Concern> found = Stream.builder();
        if (task.lastRefit() != null && task.lastRefit().verdict().equals("failed")) {
            found.add(new Concern(
                    Severity.WARNING,
                    "The last refit to %s failed: %s"
                            .formatted(task.task(), task.lastRefit().message()),
                    null));
        }
        if (task.pinned() != null) {
            found.add(new Concern(Severity.NOTE, "%s is pinned to %s.".formatted(task.pinned(), task.task()), null));
        } else if (task.model() == null || task.model().equals(Baseline.ID)) {
            found.add(new Concern(Severity.NOTE, "No model is fitted to " + task.task() + " yet.", null));
        }
        return found.build();
    }
}
