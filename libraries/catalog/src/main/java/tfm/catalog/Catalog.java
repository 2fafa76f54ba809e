package tfm.catalog;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tfm.avro.ModelEntry;
import tfm.avro.StreamEntry;
import tfm.catalog.client.Cluster;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.forecast.Baseline;
import tfm.core.model.Model;

/**
 * The streams and models in the catalog topic, as of the last {@link #catchUp}. It joins the {@link CatalogLog}, its latest
 * {@link CatalogSnapshot} and the {@link CatalogCache}. It is safe to share between threads.
 */
public final class Catalog implements AutoCloseable {
    private final CatalogLog log;
    private final CatalogCache cache;

    /** Reads the topic to its end. For a command, which loads what it was asked about. */
    public Catalog(Cluster cluster) {
        this(cluster, Long.MAX_VALUE);
    }

    /** For a service. A stream or a model that would not fit into so many bytes, beside those that are loaded, is not loaded. */
    public Catalog(Cluster cluster, long heap) {
        log = new CatalogLog(cluster);
        cache = new CatalogCache(log, new HeapBudget(heap));
        log.catchUp();
    }

    /** Whether a record of the catalog topic holds a {@link StreamEntry}, if it is not a tombstone. */
    public static boolean isStreamKey(@Nullable String key) {
        return key != null && key.startsWith(CatalogKeys.STREAMS);
    }

    /** Reads all that was written before this call. */
    public void catchUp() {
        if (log.catchUp()) {
            cache.evict();
        }
    }

    public CatalogSnapshot snapshot() {
        return log.snapshot();
    }

    /** For how long each stream keeps a silent series, by its incarnation. No basis is loaded for that. */
    public Map<String, Duration> lifetimes() {
        return snapshot().entries().stream().collect(Collectors.toMap(StreamEntry::getIncarnation, this::lifetime));
    }

    /** Empty only if no stream of this name is defined. */
    public Optional<StreamState> state(String name) {
        CatalogSnapshot entries = snapshot();
        return entries.entry(name).map(entry -> cache.state(entries, entry));
    }

    /** Empty also if the stream is damaged. */
    public Optional<CatalogStream> stream(String name) {
        return state(name).flatMap(StreamState::loaded);
    }

    /** For a listing. A large stream that is not in use is only checked, and the result is empty if it is sound. */
    public Optional<StreamState> stateIfCheap(StreamEntry entry) {
        return cache.stateIfCheap(snapshot(), entry);
    }

    /** Those whose definition passes a test. No other stream's basis is loaded to find that out. */
    public List<CatalogStream> streams(Predicate<StreamDefinition> wanted) {
        return snapshot().entries().stream()
                .filter(entry -> matches(entry, wanted))
                .flatMap(entry -> stream(entry.getStream()).stream())
                .sorted(Comparator.comparing(CatalogStream::name))
                .toList();
    }

    /** The stream, or an error that says why there is none. */
    public CatalogStream require(String name) {
        CatalogSnapshot entries = snapshot();
        return cache.state(entries, entries.requireEntry(name)).orElseThrow(name, InputException::new);
    }

    /** Of the task's models that suit the stream's definition and load whole, the pinned one, or else the newest accepted. If none suits, an older forecaster that shares some elements. Empty if the baseline is pinned. */
    public Optional<Model> serving(CatalogStream stream, Task task) {
        return snapshot().pinned(stream, task).equals(Optional.of(Baseline.ID))
                ? Optional.empty()
                : warmStart(stream, task);
    }

    /** The model that a refit goes on from: the serving one, or the one that would serve but for a pinned baseline. */
    public Optional<Model> warmStart(CatalogStream stream, Task task) {
        return cache.choice(stream, task).model();
    }

    /** The model that a refit must beat: the one that it goes on from, unless that only stands in. */
    public Optional<Model> rival(CatalogStream stream, Task task) {
        CatalogCache.Choice choice = cache.choice(stream, task);
        return choice.model().filter(model -> choice.suits());
    }

    @Override
    public void close() {
        log.close();
    }

    /** Throws {@link InputException} if a chunk is missing or damaged. */
    public Model open(ModelEntry entry) {
        return cache.open(snapshot(), entry);
    }

    /** A stream whose definition cannot be parsed loses no series, since it may be repaired. */
    private Duration lifetime(StreamEntry entry) {
        try {
            return cache.definition(entry).lifetime();
        } catch (InputException e) {
            return ChronoUnit.MILLENNIA.getDuration();
        }
    }

    /** A definition that cannot be parsed counts as a match, so that loading its stream logs the error. */
    private boolean matches(StreamEntry entry, Predicate<StreamDefinition> wanted) {
        try {
            return wanted.test(cache.definition(entry));
        } catch (InputException e) {
            return true;
        }
    }
}
