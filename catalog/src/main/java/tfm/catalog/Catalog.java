package tfm.catalog;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.FitAttempt;
import tfm.avro.ModelEntry;
import tfm.avro.Pin;
import tfm.avro.RefitOutcome;
import tfm.avro.Sketch;
import tfm.avro.StreamEntry;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Layout;
import tfm.core.forecast.Baseline;
import tfm.core.model.DomainFile;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;

/**
 * The streams and models in the catalog topic, as of the last {@link #catchUp}. Both services and the commands read
 * it through this class. It is safe to share between threads.
 */
public final class Catalog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Catalog.class);

    private final CatalogLog log;
    private final Map<String, Loaded> streams = new HashMap<>();
    private final Map<Slot, Serving> serving = new HashMap<>();
    private final Map<String, StreamDefinition> parsed = new WeakHashMap<>();

    private record Loaded(StreamEntry entry, Optional<CatalogStream> stream) {}

    private record Slot(String incarnation, Task task) {}

    /** A model that does not suit the stream only stands in. */
    private record Serving(long position, Optional<Model> model, boolean suits) {}

    /** Reads the topic to its end. */
    public Catalog(Cluster cluster) {
        log = new CatalogLog(cluster);
        log.catchUp();
    }

    /** Whether a record of the catalog topic holds a {@link StreamEntry}, if it is not a tombstone. */
    public static boolean isStreamKey(@Nullable String key) {
        return key != null && key.startsWith(CatalogKeys.STREAMS);
    }

    /** Reads all that was written before this call. */
    public synchronized void catchUp() {
        long before = log.position();
        log.catchUp();
        if (log.position() != before) {
            streams.entrySet().removeIf(known -> !entry(known.getKey()).equals(Optional.of(known.getValue().entry)));
            Set<String> current = incarnations();
            serving.keySet().removeIf(slot -> !current.contains(slot.incarnation));
        }
    }

    /** Ascending. */
    public synchronized List<String> names() {
        return entries().stream().map(StreamEntry::getStream).sorted().toList();
    }

    /** Those of all defined streams. */
    synchronized Set<String> incarnations() {
        return entries().stream().map(StreamEntry::getIncarnation).collect(Collectors.toSet());
    }

    /** For how long each stream keeps a silent series, by its incarnation. No basis is loaded for that. */
    public synchronized Map<String, Duration> lifetimes() {
        return entries().stream()
                .collect(Collectors.toMap(
                        StreamEntry::getIncarnation, entry -> definition(entry).lifetime()));
    }

    public synchronized Optional<CatalogStream> stream(String name) {
        return entry(name)
                .flatMap(entry -> streams.computeIfAbsent(name, key -> new Loaded(entry, load(entry))).stream);
    }

    /** All that can be loaded, by name. */
    public List<CatalogStream> streams() {
        return streams(definition -> true);
    }

    /** Those whose definition passes a test. No other stream's basis is loaded to find that out. */
    public synchronized List<CatalogStream> streams(Predicate<StreamDefinition> wanted) {
        return entries().stream()
                .filter(entry -> has(entry, wanted))
                .flatMap(entry -> stream(entry.getStream()).stream())
                .sorted(Comparator.comparing(CatalogStream::name))
                .toList();
    }

    /** The stream, or an error that lists those there are. */
    public synchronized CatalogStream require(String name) {
        return stream(name).orElseThrow(() -> unknown(name));
    }

    /** Of the task's models that suit the stream's definition and load whole, the pinned one, or else the newest accepted. Without any, a stand-in. */
    public synchronized Optional<Model> serving(CatalogStream stream, Task task) {
        return pinned(stream, task).equals(Optional.of(Baseline.ID)) ? Optional.empty() : fitted(stream, task);
    }

    /** The model that a refit goes on from: the serving one, or the one that would serve but for a pinned baseline. */
    public synchronized Optional<Model> fitted(CatalogStream stream, Task task) {
        return chosen(stream, task).model;
    }

    /** The model that a refit must beat: the one that it goes on from, unless that only stands in. */
    public synchronized Optional<Model> champion(CatalogStream stream, Task task) {
        Serving chosen = chosen(stream, task);
        return chosen.model.filter(model -> chosen.suits);
    }

    private Serving chosen(CatalogStream stream, Task task) {
        Slot slot = new Slot(stream.incarnation(), task);
        Serving known = serving.get(slot);
        if (known == null || known.position != log.position()) {
            known = choose(stream, task, known == null ? Optional.empty() : known.model);
            serving.put(slot, known);
        }
        return known;
    }

    /** What a model must have been fitted under to serve a task. A matcher ends with the incarnation of its target, and a forecaster with a forgetting. */
    public synchronized String signature(CatalogStream stream, Task task) {
        Optional<String> target = stream.target()
                .filter(name -> task == Task.MATCH)
                .flatMap(this::entry)
                .map(StreamEntry::getIncarnation);
        boolean forgot = task == Task.FORECAST && !stream.forgettings().isEmpty();
        return Hashes.id(List.of(
                stream.stream().signature(task),
                forgot ? "forgot " + stream.forgettings().size() : target.orElse("")));
    }

    /** Newest first. */
    public synchronized List<ModelEntry> models(CatalogStream stream) {
        return log.list(CatalogKeys.model(stream.incarnation(), ""), ModelEntry.class);
    }

    /** Newest first. */
    public synchronized List<RefitOutcome> outcomes(CatalogStream stream, Task task) {
        return log.list(CatalogKeys.outcome(stream.incarnation(), ""), RefitOutcome.class).stream()
                .filter(outcome -> outcome.getTask().equals(task.label()))
                .toList();
    }

    /** The id that is pinned. Its model serves only while it suits the definition. */
    public synchronized Optional<String> pinned(CatalogStream stream, Task task) {
        return log.get(CatalogKeys.pin(stream.incarnation(), task), Pin.class).map(Pin::getModel);
    }

    /** How to draw the stream's present elements. */
    public synchronized Optional<Sketch> sketch(CatalogStream stream) {
        return log.get(
                CatalogKeys.sketch(
                        stream.incarnation(), stream.stream().layout().id()),
                Sketch.class);
    }

    /** The task's fit that has begun and not ended. */
    public synchronized Optional<FitAttempt> attempt(CatalogStream stream, Task task) {
        return log.get(CatalogKeys.attempt(stream.incarnation(), task), FitAttempt.class);
    }

    /** How a request ended for a task, if it has. */
    public synchronized Optional<RefitOutcome> outcome(CatalogStream stream, Task task, String request) {
        return outcomes(stream, task).stream()
                .filter(outcome -> outcome.getId().equals(request))
                .findFirst();
    }

    @Override
    public synchronized void close() {
        log.close();
    }

    InputException unknown(String name) {
        return new InputException("there is no stream '" + name + "'; "
                + (names().isEmpty()
                        ? "'tfm define FILE' makes one"
                        : "the streams are " + String.join(", ", names())));
    }

    synchronized Optional<StreamEntry> entry(String name) {
        return log.get(CatalogKeys.stream(name), StreamEntry.class);
    }

    synchronized List<String> keys(String prefix, Instant writtenBefore) {
        return log.keys(prefix, writtenBefore);
    }

    /** Throws {@link InputException} if a chunk is missing or damaged. */
    synchronized Model open(ModelEntry entry) {
        return Model.decode(log.file(entry.getIncarnation(), entry.getChunks()));
    }

    private StreamDefinition definition(StreamEntry entry) {
        return parsed.computeIfAbsent(entry.getDefinition(), StreamDefinition::parse);
    }

    /** One that cannot be read passes, so that loading it says why. */
    private boolean has(StreamEntry entry, Predicate<StreamDefinition> wanted) {
        try {
            return wanted.test(definition(entry));
        } catch (InputException e) {
            return true;
        }
    }

    private List<StreamEntry> entries() {
        return log.list(CatalogKeys.STREAMS, StreamEntry.class);
    }

    private Optional<CatalogStream> load(StreamEntry entry) {
        try {
            SignalStream stream =
                    DomainFile.decode(definition(entry), log.file(entry.getIncarnation(), entry.getChunks()));
            return Optional.of(new CatalogStream(
                    entry.getIncarnation(),
                    stream,
                    entry.getSince(),
                    entry.getEarlierLayouts().stream()
                            .map(old -> new CatalogStream.Earlier(
                                    new Layout(old.getElements(), entry.getChannels()), old.getUntil()))
                            .toList(),
                    entry.getForgettings()));
        } catch (InputException e) {
            LOG.error("Stream {} cannot be loaded and counts as undefined: {}", entry.getStream(), e.getMessage());
            return Optional.empty();
        }
    }

    /** After a change of the network, the forecaster that served before stands in for the elements that it knows. */
    private Serving choose(CatalogStream stream, Task task, Optional<Model> loaded) {
        if (!stream.definition().tasks().contains(task)) {
            return new Serving(log.position(), Optional.empty(), false);
        }
        String pin = pinned(stream, task).orElse("");
        String signature = signature(stream, task);
        List<ModelEntry> accepted = models(stream).stream()
                .filter(entry -> entry.getAccepted() && entry.getTask().equals(task.label()))
                .sorted(Comparator.comparing(one -> !one.getId().equals(pin)))
                .toList();
        for (ModelEntry entry : accepted) {
            Optional<Model> model =
                    entry.getSignature().equals(signature) ? tryToOpen(stream, entry, loaded) : Optional.empty();
            if (model.isPresent()) {
                return new Serving(log.position(), model, true);
            }
        }
        return new Serving(
                log.position(),
                accepted.stream()
                        .filter(entry ->
                                task == Task.FORECAST && !entry.getSignature().equals(signature))
                        .flatMap(entry -> tryToOpen(stream, entry, loaded).stream())
                        .filter(stream::hasStandIn)
                        .findFirst(),
                false);
    }

    private Optional<Model> tryToOpen(CatalogStream stream, ModelEntry entry, Optional<Model> loaded) {
        try {
            return loaded.filter(model -> model.id().equals(entry.getId())).or(() -> Optional.of(open(entry)));
        } catch (InputException e) {
            LOG.error("Model {} of {} is not served: {}", entry.getId(), stream.name(), e.getMessage());
            return Optional.empty();
        }
    }
}
