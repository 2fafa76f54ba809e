package tfm.cli.kafka;

import java.util.Optional;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogWriter;
import tfm.catalog.Cluster;
import tfm.catalog.KafkaSettings;
import tfm.catalog.Redefinition;
import tfm.catalog.Topic;
import tfm.cli.files.DefinitionFile;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;

/** A command's view of the cluster and its catalog. */
public record Connection(Cluster cluster, Catalog catalog) implements AutoCloseable {

    /** Creates the topics if no service has yet. */
    public static Connection creating(KafkaSettings settings) {
        Cluster cluster = Cluster.connect(settings);
        cluster.createTopics(partitions());
        return new Connection(cluster, new Catalog(settings));
    }

    /** Creates nothing, so that a mistyped prefix leaves no topics behind. Empty if they do not exist. */
    static Optional<Connection> existing(KafkaSettings settings) {
        Cluster cluster = Cluster.connect(settings);
        if (!cluster.hasTopics()) {
            cluster.close();
            return Optional.empty();
        }
        return Optional.of(new Connection(cluster, new Catalog(settings)));
    }

    public KafkaSettings settings() {
        return cluster.settings();
    }

    /** Stores the definition, unless the catalog holds the same one. */
    public Redefinition define(DefinitionFile file, boolean replace, Terminal terminal) {
        StreamDefinition definition = file.definition();
        checkForecastFits(file);
        Redefinition result = Redefinition.of(
                catalog.stream(definition.name()).orElse(null),
                definition,
                file.domain(),
                replace,
                () -> file.basis(terminal),
                cluster::markFrames);
        if (!cluster.retainAtLeast(Topic.SPECTRA, definition.refit().window())) {
            terminal.note("may not change " + settings().name(Topic.SPECTRA)
                    + ", whose retention may be shorter than refit.window");
        }
        if (result.change() != Redefinition.Change.UNCHANGED) {
            try (CatalogWriter writer = new CatalogWriter(settings(), catalog)) {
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

    private void checkForecastFits(DefinitionFile file) {
        ForecastSettings forecast = file.definition().forecast();
        if (forecast != null) {
            // A float takes up to 15 characters in JSON, and a comma.
            long bytes = 16L
                    * file.domain().size()
                    * forecast.horizon()
                    * (1 + forecast.levels().size() + forecast.emitMembers());
            int limit = cluster.maxValueBytes(Topic.FORECASTS);
            if (bytes > limit) {
                throw new InputException(
                        "%s: a forecast could take %d bytes as JSON, but %s takes at most %d; lower emitMembers, levels or horizon"
                                .formatted(file.path(), bytes, settings().name(Topic.FORECASTS), limit));
            }
        }
    }

    private static int partitions() {
        String text = System.getenv().getOrDefault("TFM_PARTITIONS", Integer.toString(Cluster.DEFAULT_PARTITIONS));
        if (!text.matches("[1-9]\\d{0,3}")) {
            throw new InputException("TFM_PARTITIONS is '" + text + "', but must be a number from 1 to 9999");
        }
        return Integer.parseInt(text);
    }
}
