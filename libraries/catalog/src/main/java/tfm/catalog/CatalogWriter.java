package tfm.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;
import tfm.avro.Chunk;
import tfm.avro.EarlierLayout;
import tfm.avro.FitAttempt;
import tfm.avro.Forgetting;
import tfm.avro.ModelEntry;
import tfm.avro.Pin;
import tfm.avro.RefitOutcome;
import tfm.avro.ReplayMark;
import tfm.avro.Sketch;
import tfm.avro.StreamEntry;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.Task;
import tfm.core.forecast.Baseline;
import tfm.core.forecast.marginal.Part;
import tfm.core.model.DomainFile;
import tfm.core.model.Model;
import tfm.wire.codec.SingleObject;

/**
 * Changes the catalog. A file's chunks are acknowledged before the entry that names them is sent, and an entry is
 * removed before its chunks, so a writer that dies halfway leaves nothing that a reader would use.
 */
public final class CatalogWriter implements AutoCloseable {
    /** Under the 1 MB that a broker takes by default. */
    static final int CHUNK_BYTES = 512 << 10;

    private static final int KEPT_ACCEPTED = 5;
    private static final int KEPT_REJECTED = 10;
    private static final int KEPT_OUTCOMES = 20;

    /** A writer may still be about to name a chunk that is younger. */
    private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

    private final Catalog catalog;
    private final String topic;
    private final Producer<String, byte[]> producer;

    public CatalogWriter(Cluster cluster, Catalog catalog) {
        this.catalog = catalog;
        topic = cluster.settings().name(Topic.CATALOG);
        producer = cluster.clients().producer();
    }

    /** Stores a stream under its name. What another incarnation of that name left behind is removed. */
    public void define(CatalogStream stream) {
        Optional<StreamEntry> before = catalog.snapshot().entry(stream.name());
        Cluster.await(send(
                CatalogKeys.FORMAT,
                Integer.toString(NewerFormatException.VERSION).getBytes(UTF_8)));
        List<String> chunks = putFile(stream.incarnation(), DomainFile.encode(stream.signalStream()));
        put(
                CatalogKeys.stream(stream.name()),
                new StreamEntry(
                        stream.name(),
                        stream.incarnation(),
                        stream.definition().toJson(),
                        stream.signalStream().layout().elements(),
                        stream.definition().channels(),
                        stream.since(),
                        stream.earlier().stream()
                                .map(old -> new EarlierLayout(old.layout().elements(), old.until()))
                                .toList(),
                        chunks,
                        stream.forgettings(),
                        stream.sourceMark()));
        before.ifPresent(old -> {
            if (old.getIncarnation().equals(stream.incarnation())) {
                removeUnusedChunks(stream, old.getChunks());
            } else {
                removeAllOf(old.getIncarnation());
            }
        });
    }

    /** Drops the readings of some elements that lie before these ends of the spectra topic. */
    public void forget(String name, List<String> elements, List<Long> spectrumOffsets, Instant now) {
        catalog.catchUp();
        StreamEntry entry = catalog.snapshot().requireEntry(name);
        List<String> models = catalog.snapshot().models(catalog.require(name)).stream()
                .filter(model -> model.getAccepted() && model.getTask().equals(Task.FORECAST.label()))
                .map(ModelEntry::getId)
                .toList();
        List<Forgetting> all = new ArrayList<>(entry.getForgettings());
        all.add(new Forgetting(elements, spectrumOffsets, now, models));
        put(
                CatalogKeys.stream(name),
                StreamEntry.newBuilder(entry).setForgettings(all).build());
    }

    /** Stores how to draw a stream, in place of what was stored before. */
    public void draw(CatalogStream stream, Sketch sketch) {
        String key = CatalogKeys.sketch(stream.incarnation(), sketch.getLayout());
        if (!catalog.snapshot().sketch(stream).equals(Optional.of(sketch))) {
            put(key, sketch);
            remove(catalog.snapshot().keys(CatalogKeys.sketch(stream.incarnation(), ""), Instant.MAX).stream()
                    .filter(other -> !other.equals(key))
                    .toList());
        }
    }

    /** Removes a stream with its models. */
    public void delete(String name) {
        StreamEntry entry = catalog.snapshot().requireEntry(name);
        remove(List.of(CatalogKeys.stream(name)));
        removeAllOf(entry.getIncarnation());
    }

    /** Lists a judged model under its signature. An accepted one is stored whole, which puts it into service. Old ones are dropped, unless they are pinned. */
    public void publish(CatalogStream stream, Model model, ModelEntry.Builder judgement) {
        ModelEntry entry = judgement
                .setIncarnation(stream.incarnation())
                .setId(model.id())
                .setTask(model.task().label())
                .setTrainedThrough(model.trainedThrough())
                .setSwitchedOff(model.switchedOff().stream().map(Part::label).toList())
                .setChunks(judgement.getAccepted() ? putFile(stream.incarnation(), model.encode()) : List.of())
                .build();
        // A repeatable fit can give the serving model again. It ties with itself, and must not lose its file for that.
        if (entry.getAccepted()
                || catalog.snapshot().models(stream).stream()
                        .noneMatch(old -> old.getId().equals(model.id()))) {
            put(CatalogKeys.model(stream.incarnation(), model.id()), entry);
        }
        List<ModelEntry> peers = catalog.snapshot().models(stream).stream()
                .filter(one -> one.getTask().equals(entry.getTask()))
                .filter(one -> !catalog.snapshot().pinned(stream, model.task()).equals(Optional.of(one.getId())))
                .toList();
        List<ModelEntry> old = Stream.concat(
                        peers.stream().filter(ModelEntry::getAccepted).skip(KEPT_ACCEPTED),
                        peers.stream().filter(one -> !one.getAccepted()).skip(KEPT_REJECTED))
                .toList();
        remove(old.stream()
                .map(one -> CatalogKeys.model(stream.incarnation(), one.getId()))
                .toList());
        removeUnusedChunks(
                stream, old.stream().flatMap(one -> one.getChunks().stream()).toList());
    }

    /** Pins the baseline, or the model whose id starts so. Returns its task. */
    public Task pin(CatalogStream stream, String start) {
        if (start.equals(Baseline.ID)) {
            stream.definition().require(Task.FORECAST);
            put(CatalogKeys.pin(stream.incarnation(), Task.FORECAST), new Pin(start));
            return Task.FORECAST;
        }
        List<ModelEntry> named = catalog.snapshot().models(stream).stream()
                .filter(model -> !start.isEmpty() && model.getId().startsWith(start))
                .toList();
        if (named.size() != 1) {
            throw new InputException("%s has %s whose id starts with '%s'; 'tfm models %1$s' lists them"
                    .formatted(stream.name(), named.isEmpty() ? "no model" : "several models", start));
        }
        ModelEntry entry = named.get(0);
        Task task = Task.of(entry.getTask());
        stream.definition().require(task);
        if (!entry.getAccepted()
                || !entry.getSignature().equals(catalog.snapshot().signature(stream, task))) {
            throw new InputException("model " + entry.getId()
                    + (entry.getAccepted()
                            ? " was fitted under an earlier definition or before a 'tfm forget', and cannot serve now"
                            : " was rejected, so its file was not kept"));
        }
        put(
                CatalogKeys.pin(stream.incarnation(), task),
                new Pin(catalog.open(entry).id()));
        return task;
    }

    public void unpin(CatalogStream stream, Task task) {
        remove(List.of(CatalogKeys.pin(stream.incarnation(), task)));
    }

    /** Notes the time that the last of a series' rows without times was given. */
    public void replayed(Incarnation stream, String series, Instant through) {
        put(CatalogKeys.replay(stream, series), new ReplayMark(through));
    }

    /** Notes that a fit begins. */
    public void begin(CatalogStream stream, Task task, FitAttempt attempt) {
        put(CatalogKeys.attempt(stream.incarnation(), task), attempt);
    }

    /** Notes that the task's fit no longer runs. */
    public void end(Incarnation stream, Task task) {
        remove(List.of(CatalogKeys.attempt(stream.incarnation(), task)));
    }

    /** Removes what writers left who died halfway, or who wrote to a stream that had just been deleted. */
    public void sweep(CatalogStream stream, Instant now) {
        Instant old = now.minus(ABANDONED_AFTER);
        Set<String> current = catalog.snapshot().incarnations();
        remove(CatalogKeys.OF_INCARNATIONS.stream()
                .flatMap(prefix -> catalog.snapshot().keys(prefix, old).stream())
                .filter(key -> !current.contains(key.split("/", -1)[1]))
                .toList());
        String chunks = CatalogKeys.chunk(stream.incarnation(), "");
        removeUnusedChunks(
                stream,
                catalog.snapshot().keys(chunks, old).stream()
                        .map(key -> key.substring(chunks.length()))
                        .toList());
    }

    /** Records how a refit ended, for whoever waits for it and for the schedule. */
    public void report(Incarnation stream, RefitOutcome outcome) {
        put(CatalogKeys.outcome(outcome), outcome);
        end(stream, Task.of(outcome.getTask()));
        remove(catalog.snapshot().outcomes(stream, Task.of(outcome.getTask())).stream()
                .skip(KEPT_OUTCOMES)
                .map(CatalogKeys::outcome)
                .toList());
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private List<String> putFile(String incarnation, byte[] file) {
        List<String> hashes = new ArrayList<>();
        List<Future<RecordMetadata>> sent = new ArrayList<>();
        for (int from = 0; from < file.length; from += CHUNK_BYTES) {
            byte[] content = Arrays.copyOfRange(file, from, Math.min(file.length, from + CHUNK_BYTES));
            String hash = Hashes.sha256(content);
            hashes.add(hash);
            sent.add(send(
                    CatalogKeys.chunk(incarnation, hash), SingleObject.encode(new Chunk(ByteBuffer.wrap(content)))));
        }
        sent.forEach(Cluster::await);
        return hashes;
    }

    /** Two files can share a chunk, so each candidate is checked against all that remain. */
    private void removeUnusedChunks(CatalogStream stream, List<String> candidates) {
        Set<String> unused = new HashSet<>(candidates);
        catalog.snapshot()
                .entry(stream.name())
                .ifPresent(entry -> entry.getChunks().forEach(unused::remove));
        catalog.snapshot().models(stream).forEach(model -> model.getChunks().forEach(unused::remove));
        remove(unused.stream()
                .map(hash -> CatalogKeys.chunk(stream.incarnation(), hash))
                .toList());
    }

    private void removeAllOf(String incarnation) {
        remove(CatalogKeys.OF_INCARNATIONS.stream()
                .flatMap(prefix -> catalog.snapshot().keys(prefix + incarnation + "/", Instant.MAX).stream())
                .toList());
    }

    private void put(String key, SpecificRecord value) {
        Cluster.await(send(key, SingleObject.encode(value)));
        catalog.catchUp();
    }

    private void remove(List<String> keys) {
        keys.stream().map(key -> send(key, null)).toList().forEach(Cluster::await);
        catalog.catchUp();
    }

    private Future<RecordMetadata> send(String key, byte @Nullable [] value) {
        return producer.send(new ProducerRecord<>(topic, key, value));
    }
}
