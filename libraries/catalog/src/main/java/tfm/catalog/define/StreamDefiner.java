package tfm.catalog.define;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tfm.avro.FrameMark;
import tfm.avro.Sketch;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.HeapBudget;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicGroup;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.SourceSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Domain;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;

/**
 * The rules of {@code tfm define}: what a definition must satisfy on this cluster, and what storing it changes.
 *
 * @param origin where the definition came from, for messages
 */
public record StreamDefiner(Cluster cluster, Catalog catalog, String origin, Consumer<String> notes) {
    private static final long DEFAULT_HEAP = 1L << 30;

    /** Stores the definition, unless the catalog holds the same one. Calls {@code solve} only if the domain is new. */
    public Redefinition define(
            StreamDefinition definition, Domain domain, Sketch sketch, boolean replace, Supplier<Basis> solve) {
        definition
                .tasks()
                .forEach(task ->
                        checkRecordsFit(definition, task, domain.layout().values()));
        checkSource(definition);
        definition.questions().forEach(domain.layout()::valuesOf);
        CatalogStream old = catalog.stream(definition.name()).orElse(null);
        Redefinition result = catalog.snapshot()
                .entry(definition.name())
                .filter(entry -> old == null && !replace)
                .map(damaged -> new Repair(catalog, damaged).to(definition, domain, solve))
                .orElseGet(() -> Redefinition.of(old, definition, domain, replace, solve, cluster::markFrames));
        checkMatches(result.stream());
        noteHeap(result.stream().signalStream());
        for (Topic topic :
                definition.covariates().isEmpty() ? List.of(Topic.SPECTRA) : List.of(Topic.SPECTRA, Topic.COVARIATES)) {
            if (!cluster.retainAtLeast(topic, definition.retention())) {
                notes.accept("may not change " + cluster.settings().name(topic)
                        + ", whose retention may be shorter than refit.window");
            }
        }
        try (CatalogWriter writer = new CatalogWriter(cluster, catalog)) {
            writer.draw(result.stream(), sketch);
            if (result.change() != Redefinition.Change.UNCHANGED) {
                writer.define(marked(result.stream(), old));
            }
        }
        return result;
    }

    /** A source that is new, or whose fields have changed, is read from its start. What it holds by now is the past. */
    private CatalogStream marked(CatalogStream stream, @Nullable CatalogStream old) {
        Optional<TopicGroup> source = stream.source(cluster.settings());
        return old != null && old.source(cluster.settings()).equals(source)
                ? stream
                : stream.withSourceMark(source.map(TopicGroup::topic)
                        .filter(cluster::has)
                        .map(topic -> new FrameMark(
                                cluster.ends(topic), List.of(), cluster.clock().instant(), List.of()))
                        .orElse(null));
    }

    /**
     * Refuses a new match between different elements. The two sides of an old one can only be changed one after the
     * other, so there it is a note.
     */
    private void checkMatches(CatalogStream defined) {
        Optional<CatalogStream> before = catalog.stream(defined.name());
        BiConsumer<Optional<String>, Boolean> judge = (mismatch, isNew) -> mismatch.ifPresent(problem -> {
            if (isNew) {
                throw new InputException(problem);
            }
            notes.accept(problem + "; no matcher is fitted until they agree");
        });
        defined.target()
                .ifPresent(name -> catalog.stream(name)
                        .ifPresentOrElse(
                                target -> judge.accept(
                                        Redefinition.mismatch(defined.signalStream(), target.signalStream()),
                                        !before.flatMap(CatalogStream::target).equals(defined.target())),
                                () -> notes.accept("the target stream " + name
                                        + " is not defined yet; matches start once both have frames")));
        catalog.streams(other -> other.match() != null && other.match().to().equals(defined.name()))
                .forEach(source -> judge.accept(
                        Redefinition.mismatch(source.signalStream(), defined.signalStream()), before.isEmpty()));
    }

    /** Each task's model is counted with a basis of its own, as {@link HeapBudget} does. */
    private void noteHeap(SignalStream stream) {
        long needed = HeapBudget.needed(
                (long) Float.BYTES * stream.basis().elements() * stream.basis().modes(),
                1 + stream.definition().tasks().size());
        if (needed > DEFAULT_HEAP) {
            notes.accept(
                    "%s and its models need about %d MB of heap in each service, where the default is %d; raise -Xmx or lower domain.modes, or it is not served"
                            .formatted(stream.name(), needed >> 20, DEFAULT_HEAP >> 20));
        }
    }

    private void checkSource(StreamDefinition definition) {
        SourceSettings source = definition.source();
        if (source == null) {
            return;
        }
        if (Arrays.stream(Topic.values()).map(cluster.settings()::name).anyMatch(source.topic()::equals)) {
            throw new InputException(
                    origin + ": source.topic is " + source.topic() + ", but must be a topic of your own");
        }
        if (!cluster.has(source.topic())) {
            notes.accept("the topic " + source.topic() + " does not exist yet; it is read once it does");
        }
    }

    private void checkRecordsFit(StreamDefinition definition, Task task, int values) {
        Topic topic = switch (task) {
            case FORECAST -> Topic.FORECASTS;
            case GENERATE -> Topic.SAMPLES;
            case MATCH -> Topic.MATCHES;
        };
        ForecastSettings forecast = task == Task.FORECAST ? definition.forecast() : null;
        long frames = forecast == null
                ? 1
                : forecast.horizon() * (1L + forecast.levels().size() + forecast.emitMembers());
        String remedy = forecast == null ? "raise its max.message.bytes" : "lower emitMembers, levels or horizon";
        // A float takes up to 15 characters in JSON, and a comma.
        long bytes = 16L * values * frames;
        int limit = cluster.maxValueBytes(topic);
        if (bytes > limit) {
            throw new InputException("%s: a record could take %d bytes as JSON, but %s takes at most %d; %s"
                    .formatted(origin, bytes, cluster.settings().name(topic), limit, remedy));
        }
    }
}
