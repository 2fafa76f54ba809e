package tfm.cli.kafka;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.Cluster;
import tfm.catalog.KafkaSettings;
import tfm.catalog.Redefinition;
import tfm.catalog.Topic;
import tfm.catalog.TopicSettings;
import tfm.cli.files.DefinitionFile;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.SourceSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;

/** A command's view of the cluster and its catalog. */
public record Connection(Cluster cluster, Catalog catalog) implements AutoCloseable {

    /** Creates the topics if no service has yet. */
    public static Connection creating(KafkaSettings settings) {
        TopicSettings topics = TopicSettings.of(System.getenv());
        Cluster cluster = Cluster.connect(settings);
        cluster.createTopics(topics);
        return new Connection(cluster, new Catalog(cluster));
    }

    /** Creates nothing, so that a mistyped prefix leaves no topics behind. Empty if they do not exist. */
    static Optional<Connection> existing(KafkaSettings settings) {
        Cluster cluster = Cluster.connect(settings);
        if (!cluster.hasTopics()) {
            cluster.close();
            return Optional.empty();
        }
        return Optional.of(new Connection(cluster, new Catalog(cluster)));
    }

    public KafkaSettings settings() {
        return cluster.settings();
    }

    CatalogWriter writer() {
        return new CatalogWriter(cluster, catalog);
    }

    /** Stores the definition, unless the catalog holds the same one. */
    public Redefinition define(DefinitionFile file, boolean replace, Terminal terminal) {
        StreamDefinition definition = file.definition();
        checkRecordsFit(file);
        checkSource(file, terminal);
        Redefinition result = Redefinition.of(
                catalog.stream(definition.name()).orElse(null),
                definition,
                file.domain(),
                replace,
                () -> file.basis(terminal),
                cluster::markFrames);
        checkMatches(result.stream(), terminal);
        if (!cluster.retainAtLeast(Topic.SPECTRA, definition.window())) {
            terminal.note("may not change " + settings().name(Topic.SPECTRA)
                    + ", whose retention may be shorter than refit.window");
        }
        try (CatalogWriter writer = writer()) {
            writer.draw(result.stream(), file.sketch());
            if (result.change() != Redefinition.Change.UNCHANGED) {
                writer.define(result.stream());
            }
        }
        return result;
    }

    @Override
    public void close() {
        catalog.close();
        cluster.close();
    }

    /**
     * Refuses a new match between different elements. The two sides of an old one can only be changed one after the
     * other, so there it is a note.
     */
    private void checkMatches(CatalogStream defined, Terminal terminal) {
        Optional<CatalogStream> before = catalog.stream(defined.name());
        BiConsumer<Optional<String>, Boolean> judge = (mismatch, isNew) -> mismatch.ifPresent(problem -> {
            if (isNew) {
                throw new InputException(problem);
            }
            terminal.note(problem + "; no matcher is fitted until they agree");
        });
        defined.target()
                .ifPresent(name -> catalog.stream(name)
                        .ifPresentOrElse(
                                target -> judge.accept(
                                        Redefinition.mismatch(defined.stream(), target.stream()),
                                        !before.flatMap(CatalogStream::target).equals(defined.target())),
                                () -> terminal.note("the target stream " + name
                                        + " is not defined yet; matches start once both have frames")));
        catalog.streams(other -> other.match() != null && other.match().to().equals(defined.name()))
                .forEach(source ->
                        judge.accept(Redefinition.mismatch(source.stream(), defined.stream()), before.isEmpty()));
    }

    private void checkSource(DefinitionFile file, Terminal terminal) {
        SourceSettings source = file.definition().source();
        if (source == null) {
            return;
        }
        if (Arrays.stream(Topic.values()).map(settings()::name).anyMatch(source.topic()::equals)) {
            throw new InputException(
                    file.path() + ": source.topic is " + source.topic() + ", but must be a topic of your own");
        }
        if (!cluster.has(source.topic())) {
            terminal.note("the topic " + source.topic() + " does not exist yet; it is read once it does");
        }
    }

    private void checkRecordsFit(DefinitionFile file) {
        ForecastSettings forecast = file.definition().forecast();
        if (forecast != null) {
            checkFits(
                    file,
                    Topic.FORECASTS,
                    forecast.horizon() * (1L + forecast.levels().size() + forecast.emitMembers()),
                    "lower emitMembers, levels or horizon");
        }
        Map.of(Task.GENERATE, Topic.SAMPLES, Task.MATCH, Topic.MATCHES).forEach((task, topic) -> {
            if (file.definition().tasks().contains(task)) {
                checkFits(file, topic, 1, "raise its max.message.bytes");
            }
        });
    }

    private void checkFits(DefinitionFile file, Topic topic, long frames, String remedy) {
        // A float takes up to 15 characters in JSON, and a comma.
        long bytes = 16L * file.domain().layout().values() * frames;
        int limit = cluster.maxValueBytes(topic);
        if (bytes > limit) {
            throw new InputException("%s: a record could take %d bytes as JSON, but %s takes at most %d; %s"
                    .formatted(file.path(), bytes, settings().name(topic), limit, remedy));
        }
    }
}
