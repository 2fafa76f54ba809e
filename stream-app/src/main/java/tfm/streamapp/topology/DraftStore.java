package tfm.streamapp.topology;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;

/** One task's lines. Their grids and drafts are in two persistent stores, and which frames are open is rebuilt from those. */
final class DraftStore implements SeriesQuota.Holder {
    static final String GRIDS = "grids";
    static final String DRAFTS = "drafts";

    /** How long a closed frame is kept. A later reading still merges into the history, but its spectrum shows it alone. */
    private static final Duration KEPT = Duration.ofHours(1);

    private final KeyValueStore<String, byte[]> grids;
    private final SeriesStore drafts;
    private final Map<Line.Key, Line> lines = new HashMap<>();
    private final Map<String, Integer> seriesCounts = new ConcurrentHashMap<>();

    /** Where the last sweep ran out of time. */
    private @Nullable Bytes swept;

    DraftStore(ProcessorContext<?, ?> context) {
        grids = context.getStateStore(GRIDS);
        drafts = new SeriesStore(context.getStateStore(DRAFTS));
        try (KeyValueIterator<String, byte[]> all = grids.all()) {
            all.forEachRemaining(entry -> open(Line.Key.parse(entry.key), ReadingGrid.decode(entry.value)));
        }
        drafts.scan(
                null,
                () -> true,
                (series, slot, value) -> Optional.ofNullable(lines.get(Line.Key.parse(series)))
                        .ifPresent(line -> line.track(slot, Draft.decode(value))));
    }

    /** The caches turn the many writes to one frame into one for each commit. */
    static List<StoreBuilder<?>> stores() {
        return List.of(
                Stores.keyValueStoreBuilder(Stores.persistentKeyValueStore(GRIDS), Serdes.String(), Serdes.ByteArray())
                        .withCachingEnabled(),
                SeriesStore.builder(DRAFTS).withCachingEnabled());
    }

    /** A series' line, with the given grid if it is new. That is stored when its first reading is placed. */
    Line line(CatalogStream stream, String series, Supplier<ReadingGrid> first) {
        Line.Key key = new Line.Key(stream.incarnation(), stream.name(), series);
        return Objects.requireNonNullElseGet(lines.get(key), () -> open(key, first.get()));
    }

    /** Those with open frames. */
    List<Line> waiting() {
        return lines.values().stream().filter(Line::isWaiting).toList();
    }

    @Override
    public int seriesCount(String incarnation) {
        return seriesCounts.getOrDefault(incarnation, 0);
    }

    /** Deletes frames that closed long ago, and what deleted and replaced streams left behind. */
    void sweep(Supplier<Set<String>> currentIncarnations, Instant now, BooleanSupplier inTime) {
        Set<String> current = lines.isEmpty() ? Set.of() : currentIncarnations.get();
        List<Line.Key> gone = lines.keySet().stream()
                .filter(key -> !current.contains(key.incarnation()))
                .toList();
        gone.forEach(key -> grids.put(key.text(), null));
        gone.forEach(lines::remove);
        seriesCounts.keySet().retainAll(current);
        swept = drafts.scan(swept, inTime, (series, slot, value) -> {
            Draft draft = Draft.decode(value);
            if (!lines.containsKey(Line.Key.parse(series))
                    || (!draft.isOpen() && draft.since().plus(KEPT).isBefore(now))) {
                drafts.put(series, slot, null);
            }
        });
    }

    private Line open(Line.Key key, ReadingGrid grid) {
        Line line = new Line(key, grid, drafts, changed -> grids.put(key.text(), changed.encode()));
        lines.put(key, line);
        seriesCounts.merge(key.incarnation(), 1, Integer::sum);
        return line;
    }
}
