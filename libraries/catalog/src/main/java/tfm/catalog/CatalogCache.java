package tfm.catalog;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.ModelEntry;
import tfm.avro.StreamEntry;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.model.DomainFile;
import tfm.core.model.Model;

/** Loads a stream's basis or a task's model on first use. Only callers that want the same stream or model wait for a load. */
final class CatalogCache {
    private static final Logger LOG = LoggerFactory.getLogger(CatalogCache.class);

    /** A stream of no more chunks is loaded even for a listing. */
    private static final int FEW_CHUNKS = 4;

    private final CatalogLog log;
    private final HeapBudget budget;
    private final Map<String, StreamDefinition> definitions = Collections.synchronizedMap(new WeakHashMap<>());
    private final Map<String, CachedStream> streams = new ConcurrentHashMap<>();
    private final Map<ModelKey, CachedModel> models = new ConcurrentHashMap<>();

    /** The model for a task. One that does not suit the stream only stands in until a refit. */
    record Choice(Optional<Model> model, boolean suits) {
        static final Choice NONE = new Choice(Optional.empty(), false);
    }

    private record ModelKey(String incarnation, Task task) {}

    CatalogCache(CatalogLog log, HeapBudget budget) {
        this.budget = budget;
        this.log = log;
    }

    StreamDefinition definition(StreamEntry entry) {
        return definitions.computeIfAbsent(entry.getDefinition(), StreamDefinition::parse);
    }

    /** The entry is one of the snapshot's. */
    StreamState state(CatalogSnapshot entries, StreamEntry entry) {
        return cached(entry).get(entries);
    }

    Optional<StreamState> stateIfCheap(CatalogSnapshot entries, StreamEntry entry) {
        return cached(entry).getIfCheap(entries);
    }

    Choice choice(CatalogStream stream, Task task) {
        return models.computeIfAbsent(new ModelKey(stream.incarnation(), task), key -> new CachedModel())
                .get(stream, task);
    }

    /** Throws {@link InputException} if a chunk is missing or damaged. */
    Model open(CatalogSnapshot entries, ModelEntry entry) {
        return Model.decode(log.file(entries, entry.getIncarnation(), entry.getChunks()));
    }

    /** Drops what belongs to streams that were changed or deleted. */
    void evict() {
        CatalogSnapshot entries = log.snapshot();
        streams.values()
                .removeIf(known -> !entries.entry(known.entry.getStream()).equals(Optional.of(known.entry)));
        Set<String> current = entries.incarnations();
        models.keySet().removeIf(key -> !current.contains(key.incarnation));
        budget.keepOnly(owner ->
                owner instanceof ModelKey key ? models.containsKey(key) : streams.containsKey(owner.toString()));
    }

    private CachedStream cached(StreamEntry entry) {
        return streams.compute(
                entry.getStream(),
                (name, known) -> known != null && known.entry.equals(entry) ? known : new CachedStream(entry));
    }

    private final class CachedStream {
        private final StreamEntry entry;
        private @Nullable StreamState state;
        private long triedAt;
        private boolean verified;

        CachedStream(StreamEntry entry) {
            this.entry = entry;
        }

        synchronized StreamState get(CatalogSnapshot entries) {
            // A repair writes the same chunks again, and so may leave the entry as it was.
            if (state == null || (state instanceof StreamState.Damaged && entries.position() > triedAt)) {
                triedAt = entries.position();
                state = load(entries);
            }
            return state;
        }

        synchronized Optional<StreamState> getIfCheap(CatalogSnapshot entries) {
            if (state == null && entry.getChunks().size() > FEW_CHUNKS) {
                try {
                    definition(entry);
                    if (!verified) {
                        log.read(entries, entry.getIncarnation(), entry.getChunks(), chunk -> {});
                        verified = true;
                    }
                    return Optional.empty();
                } catch (InputException e) {
                    triedAt = entries.position();
                    state = new StreamState.Damaged(String.valueOf(e.getMessage()));
                }
            }
            return Optional.of(get(entries));
        }

        private StreamState load(CatalogSnapshot entries) {
            try {
                budget.reserve(entry.getStream(), entry.getChunks().size());
                return new StreamState.Ready(CatalogStream.of(
                        entry,
                        DomainFile.decode(
                                definition(entry), log.file(entries, entry.getIncarnation(), entry.getChunks()))));
            } catch (InputException e) {
                budget.reserve(entry.getStream(), 0);
                StreamState damaged = new StreamState.Damaged(String.valueOf(e.getMessage()));
                if (!damaged.equals(state)) {
                    LOG.error("Stream {} cannot be loaded and is not served: {}", entry.getStream(), e.getMessage());
                }
                return damaged;
            }
        }
    }

    private final class CachedModel {
        private long position = -1;
        private @Nullable CatalogStream chosenFor;
        private Choice choice = Choice.NONE;

        synchronized Choice get(CatalogStream stream, Task task) {
            CatalogSnapshot entries = log.snapshot();
            // A caller may still hold a stream as it was before a redefinition that another thread has read.
            if (entries.position() != position || !stream.equals(chosenFor)) {
                chosenFor = stream;
                choice = stream.definition().tasks().contains(task) ? choose(entries, stream, task) : Choice.NONE;
                position = entries.position();
            }
            return choice;
        }

        /** After a change of the domain, the forecaster that served before stands in for the elements that it knows. */
        private Choice choose(CatalogSnapshot entries, CatalogStream stream, Task task) {
            String pin = entries.pinned(stream, task).orElse("");
            String signature = entries.signature(stream, task);
            List<ModelEntry> accepted = entries.models(stream).stream()
                    .filter(entry -> entry.getAccepted() && entry.getTask().equals(task.label()))
                    .sorted(Comparator.comparing(entry -> !entry.getId().equals(pin)))
                    .toList();
            Function<Boolean, Stream<Model>> opened = suiting -> accepted.stream()
                    .filter(entry -> entry.getSignature().equals(signature) == suiting)
                    .flatMap(entry -> tryToOpen(entries, stream, entry).stream());
            Optional<Model> suitable = opened.apply(true).findFirst();
            return suitable.isPresent() || task != Task.FORECAST
                    ? new Choice(suitable, true)
                    : new Choice(opened.apply(false).filter(stream::hasStandIn).findFirst(), false);
        }

        private Optional<Model> tryToOpen(CatalogSnapshot entries, CatalogStream stream, ModelEntry entry) {
            try {
                return choice.model
                        .filter(model -> model.id().equals(entry.getId()))
                        .or(() -> {
                            budget.reserve(
                                    new ModelKey(stream.incarnation(), Task.of(entry.getTask())),
                                    entry.getChunks().size());
                            return Optional.of(open(entries, entry));
                        });
            } catch (InputException e) {
                LOG.error("Model {} of {} is not served: {}", entry.getId(), stream.name(), e.getMessage());
                return Optional.empty();
            }
        }
    }
}
