package tfm.streamapp.serve;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.avro.Alert;
import tfm.avro.AlertLog;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.StoreKeys;
import tfm.core.definition.Aggregate;
import tfm.core.definition.QuestionSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Baseline;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.store.TypedStore;

/**
 * Which alerts of each series are firing. That is stored in the transaction of their records, so each is written once. They are kept under the
 * records' key, so those of a stream that was replaced clear before the new one's can fire.
 */
record Alerts(TypedStore<AlertLog> store, BiConsumer<String, Alert> output) {
    /** An alert clears at this share of the probability at which it fires, which is far more than the members' noise. */
    private static final double CLEARING = 0.5;

    private static final int RECENT = 100;
    private static final String FELL = "probability-fell";
    private static final String REMOVED = "question-removed";
    private static final String FORGOTTEN = "series-forgotten";
    private static final String DELETED = "stream-deleted";

    /**
     * Fires and clears by a forecast's answers. None clears while the readings themselves are past its level. The baseline's members are random walks, which say
     * nothing of what will happen, so under it an alert is firing only then.
     *
     * @param isPast tells that by the name of a question
     */
    void update(CatalogStream stream, Forecast forecast, List<Answer> answers, Predicate<String> isPast) {
        String key = stream.key(forecast.getSeries());
        AlertLog log = store.get(StoreKeys.of(key)).orElse(null);
        if (log != null && !log.getIncarnation().equals(stream.incarnation())) {
            end(key, log, DELETED);
            log = null;
        }
        List<Alert> firing = log == null ? List.of() : log.getFiring();
        List<Alert> changes = new ArrayList<>(unasked(stream.definition(), firing, forecast.getTime()));
        boolean fitted = !forecast.getModel().equals(Baseline.ID);
        for (Answer answer : answers) {
            String name = answer.getQuestion();
            Double level = level(stream.definition(), name);
            if (level != null) {
                float probability = Collections.max(answer.getProbability());
                boolean fired =
                        firing.stream().anyMatch(alert -> alert.getQuestion().equals(name));
                boolean fires = fired
                        ? ((fitted || isSum(stream, name)) && probability > CLEARING * level) || isPast.test(name)
                        : probability >= level.floatValue() && (fitted || isPast.test(name));
                if (fires != fired) {
                    changes.add(new Alert(
                            stream.name(),
                            forecast.getSeries(),
                            forecast.getTime(),
                            name,
                            probability,
                            fires,
                            fires ? null : FELL));
                }
            }
        }
        write(key, log == null ? new AlertLog(stream.incarnation(), List.of(), List.of()) : log, changes);
    }

    /** Clears those that no forecast will: of series and streams that are gone, and of questions that were removed from a silent one. */
    void sweep(CatalogView catalogView, Predicate<String> hasSeries) {
        store.forEach((stored, log) -> {
            String key = StoreKeys.text(stored);
            String name = CatalogStream.nameIn(key);
            if (catalogView.nameOf(log.getIncarnation()).isEmpty()) {
                end(key, log, DELETED);
            } else if (!hasSeries.test(log.getIncarnation() + key.substring(name.length()))) {
                end(key, log, FORGOTTEN);
            } else if (!log.getFiring().isEmpty()) {
                catalogView.stream(name)
                        .ifPresent(stream -> write(key, log, unasked(stream.definition(), log.getFiring(), null)));
            }
        });
    }

    private void end(String key, AlertLog log, String reason) {
        log.getFiring().forEach(alert -> output.accept(key, cleared(alert, null, reason)));
        store.put(StoreKeys.of(key), null);
    }

    private void write(String key, AlertLog log, List<Alert> changes) {
        if (changes.isEmpty()) {
            return;
        }
        Map<String, Alert> firing = new LinkedHashMap<>();
        Stream.concat(log.getFiring().stream(), changes.stream())
                .forEach(alert -> firing.compute(alert.getQuestion(), (name, old) -> alert.getFiring() ? alert : null));
        List<Alert> recent = Stream.concat(log.getRecent().stream(), changes.stream())
                .skip(Math.max(0, log.getRecent().size() + changes.size() - RECENT))
                .toList();
        changes.forEach(alert -> output.accept(key, alert));
        store.put(StoreKeys.of(key), new AlertLog(log.getIncarnation(), List.copyOf(firing.values()), recent));
    }

    private static List<Alert> unasked(StreamDefinition definition, List<Alert> firing, @Nullable Instant time) {
        return firing.stream()
                .filter(alert -> level(definition, alert.getQuestion()) == null)
                .map(alert -> cleared(alert, time, REMOVED))
                .toList();
    }

    /** Without a new frame, it keeps the time at which it fired. */
    private static Alert cleared(Alert alert, @Nullable Instant time, String reason) {
        return new Alert(
                alert.getStream(),
                alert.getSeries(),
                Objects.requireNonNullElse(time, alert.getTime()),
                alert.getQuestion(),
                0f,
                false,
                reason);
    }

    private static @Nullable Double level(StreamDefinition definition, String question) {
        QuestionSettings settings = definition.questions().get(question);
        return settings == null ? null : settings.alert();
    }

    /** Over the steps. No reading can say that such an alert is over. */
    private static boolean isSum(CatalogStream stream, String question) {
        return Objects.requireNonNull(stream.definition().questions().get(question))
                        .steps()
                == Aggregate.SUM;
    }
}
