package tfm.catalog;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import tfm.avro.FitAttempt;
import tfm.avro.ModelEntry;
import tfm.avro.Pin;
import tfm.avro.RefitOutcome;
import tfm.avro.ReplayMark;
import tfm.avro.Sketch;
import tfm.avro.StreamEntry;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.Task;

/** The latest record under each key of the catalog topic, up to one offset. It is immutable, and holds no basis and no model. */
public final class CatalogSnapshot {
    static final CatalogSnapshot EMPTY = new CatalogSnapshot(0, new TreeMap<>());

    private final long position;
    private final NavigableMap<String, Latest> latest;

    /** The value of a chunk is null, and is fetched from its offset when it is needed. */
    record Latest(long offset, Instant written, @Nullable SpecificRecord value) {}

    CatalogSnapshot(long position, NavigableMap<String, Latest> latest) {
        this.position = position;
        this.latest = latest;
    }

    /** The streams' names, ascending. */
    public List<String> names() {
        return entries().stream().map(StreamEntry::getStream).sorted().toList();
    }

    /** What a model must have been fitted under to serve a task. It changes when a match's target is made anew, and at a {@code tfm forget}. */
    public String signature(CatalogStream stream, Task task) {
        Optional<String> target = stream.target()
                .filter(name -> task == Task.MATCH)
                .flatMap(this::entry)
                .map(StreamEntry::getIncarnation);
        boolean forgot = task == Task.FORECAST && !stream.forgettings().isEmpty();
        return Hashes.id(List.of(
                stream.signalStream().signature(task),
                forgot ? "forgot " + stream.forgettings().size() : target.orElse("")));
    }

    /** Newest first. */
    public List<ModelEntry> models(Incarnation stream) {
        return list(CatalogKeys.model(stream.incarnation(), ""), ModelEntry.class);
    }

    /** Newest first. */
    public List<RefitOutcome> outcomes(Incarnation stream, Task task) {
        return list(CatalogKeys.outcome(stream.incarnation(), ""), RefitOutcome.class).stream()
                .filter(outcome -> outcome.getTask().equals(task.label()))
                .toList();
    }

    /** How a request ended for a task, if it has. */
    public Optional<RefitOutcome> outcome(CatalogStream stream, Task task, String request) {
        return outcomes(stream, task).stream()
                .filter(outcome -> outcome.getId().equals(request))
                .findFirst();
    }

    /** The id that is pinned. Its model serves only while it suits the definition. */
    public Optional<String> pinned(Incarnation stream, Task task) {
        return get(CatalogKeys.pin(stream.incarnation(), task), Pin.class).map(Pin::getModel);
    }

    /** The pinned model, or else the newest accepted. It serves if it suits the definition, which only the loaded stream can tell. */
    public Optional<ModelEntry> preferred(Incarnation stream, Task task) {
        Optional<String> pin = pinned(stream, task);
        return models(stream).stream()
                .filter(model -> model.getAccepted() && model.getTask().equals(task.label()))
                .filter(model -> pin.map(model.getId()::equals).orElse(true))
                .findFirst();
    }

    /** How to draw the stream's present elements. */
    public Optional<Sketch> sketch(CatalogStream stream) {
        return get(
                CatalogKeys.sketch(
                        stream.incarnation(), stream.signalStream().layout().id()),
                Sketch.class);
    }

    /** Up to when {@code tfm replay} has placed a series' rows that had no times. */
    public Optional<Instant> replayed(Incarnation stream, String series) {
        return get(CatalogKeys.replay(stream, series), ReplayMark.class).map(ReplayMark::getThrough);
    }

    /** The task's fit that has begun and not ended. */
    public Optional<FitAttempt> attempt(Incarnation stream, Task task) {
        return get(CatalogKeys.attempt(stream.incarnation(), task), FitAttempt.class);
    }

    /** The offset after the last record that it holds. */
    long position() {
        return position;
    }

    public List<StreamEntry> entries() {
        return list(CatalogKeys.STREAMS, StreamEntry.class);
    }

    public Optional<StreamEntry> entry(String name) {
        return get(CatalogKeys.stream(name), StreamEntry.class);
    }

    /** When a stream's entry last changed, or the epoch if there is none. */
    public Instant definedAt(String name) {
        return Optional.ofNullable(latest.get(CatalogKeys.stream(name)))
                .map(Latest::written)
                .orElse(Instant.EPOCH);
    }

    /** Or an error that lists the streams there are. */
    StreamEntry requireEntry(String name) {
        return entry(name)
                .orElseThrow(() -> new InputException("there is no stream '" + name + "'; "
                        + (names().isEmpty()
                                ? "'tfm define FILE' makes one"
                                : "the streams are " + String.join(", ", names()))));
    }

    /** Those of all defined streams. */
    Set<String> incarnations() {
        return entries().stream().map(StreamEntry::getIncarnation).collect(Collectors.toSet());
    }

    List<String> keys(String prefix, Instant writtenBefore) {
        return under(prefix).entrySet().stream()
                .filter(entry -> entry.getValue().written.isBefore(writtenBefore))
                .map(Map.Entry::getKey)
                .toList();
    }

    Optional<Long> offset(String key) {
        return Optional.ofNullable(latest.get(key)).map(Latest::offset);
    }

    /** A copy, from which the next snapshot is made. */
    NavigableMap<String, Latest> records() {
        return new TreeMap<>(latest);
    }

    private <R> Optional<R> get(String key, Class<R> type) {
        return Optional.ofNullable(latest.get(key))
                .map(Latest::value)
                .filter(type::isInstance)
                .map(type::cast);
    }

    /** The records under a prefix, newest first. */
    private <R> List<R> list(String prefix, Class<R> type) {
        return under(prefix).values().stream()
                .sorted(Comparator.comparingLong(Latest::offset).reversed())
                .map(Latest::value)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    private SortedMap<String, Latest> under(String prefix) {
        return latest.subMap(prefix, prefix + Character.MAX_VALUE);
    }
}
