package tfm.streamapp.store;

import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import tfm.avro.Alert;
import tfm.avro.AlertLog;
import tfm.avro.QueuedRecord;
import tfm.avro.SeriesState;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;
import tfm.streamapp.legacy.OldKeys;

/** Brings the stores of a task that serves spectra into today's form, piece by piece. Where no earlier release has written them, it does nothing. */
public final class Migration {
    private final OldKeys old;
    private final TypedStore<SeriesState> series;
    private final TypedStore<AlertLog> alerts;
    private final Function<String, Optional<String>> names;

    /** The function gives the name of a stream by its incarnation. */
    public Migration(ProcessorContext<?, ?> context, Function<String, Optional<String>> names) {
        this.names = names;
        old = new OldKeys(context);
        series = TypedStore.of(context, Store.SERIES, SeriesState.class);
        alerts = TypedStore.of(context, Store.ALERTS, AlertLog.class);
    }

    /** All that a task that serves requests needs. */
    public static void ofRequests(ProcessorContext<?, ?> context) {
        OldKeys.dropLengthOfRequests(context);
    }

    /** To be called before the queue is used. */
    public void ofQueue(BiConsumer<Long, QueuedRecord> queue) {
        old.takeQueue(queue);
    }

    /** False if no series was left. */
    public boolean ofNextSeries() {
        Optional<String> next = old.nextSeries();
        next.ifPresent(this::ofSeries);
        return next.isPresent();
    }

    /** To be called before a series is used. Of an alert that was firing, only the name is known. */
    public void ofSeries(String key) {
        old.move(key)
                .ifPresent(questions -> series.get(StoreKeys.of(key)).ifPresent(state -> {
                    series.put(StoreKeys.of(key), state);
                    String[] parts = key.split("/", 2);
                    names.apply(parts[0]).filter(stream -> !questions.isEmpty()).ifPresent(stream -> {
                        List<Alert> firing = questions.stream()
                                .map(question -> new Alert(
                                        stream, parts[1], state.getTouched(), question, Float.NaN, true, null))
                                .toList();
                        alerts.put(StoreKeys.of(stream + "/" + parts[1]), new AlertLog(parts[0], firing, List.of()));
                    });
                }));
    }
}
