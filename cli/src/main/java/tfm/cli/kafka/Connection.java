package tfm.cli.kafka;

import java.util.Optional;
import java.util.function.Predicate;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogWriter;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;
import tfm.catalog.define.Redefinition;
import tfm.catalog.define.StreamDefiner;
import tfm.cli.terminal.Terminal;
import tfm.io.domain.DefinitionFile;
import tfm.wire.output.Published;

/** A command's view of the cluster and its catalog. */
public record Connection(Cluster cluster, Catalog catalog) implements AutoCloseable {

    /** Creates the topics if no service has yet. */
    public static Connection creating(KafkaSettings settings, Terminal terminal) {
        TopicSettings topics = TopicSettings.of(System.getenv());
        return open(settings, cluster -> {
                    cluster.createTopics(topics, terminal::note);
                    return true;
                })
                .orElseThrow();
    }

    /** Creates nothing, so that a mistyped prefix leaves no topics behind. Empty if they do not exist. */
    static Optional<Connection> existing(KafkaSettings settings) {
        return open(settings, cluster -> cluster.has(settings.name(Topic.CATALOG)));
    }

    private static Optional<Connection> open(KafkaSettings settings, Predicate<Cluster> ready) {
        Cluster cluster = Cluster.connect(settings);
        Connection connection = null;
        try {
            connection = ready.test(cluster) ? new Connection(cluster, new Catalog(cluster)) : null;
            return Optional.ofNullable(connection);
        } finally {
            if (connection == null) {
                cluster.close();
            }
        }
    }

    public KafkaSettings settings() {
        return cluster.settings();
    }

    public Published outputs() {
        return new Published(settings().openRegistry().orElse(null));
    }

    CatalogWriter writer() {
        return new CatalogWriter(cluster, catalog);
    }

    /** Stores the definition, unless the catalog holds the same one. */
    public Redefinition define(DefinitionFile file, boolean replace, Terminal terminal) {
        return new StreamDefiner(cluster, catalog, file.path().toString(), terminal::note)
                .define(file.definition(), file.domain(), file.sketch(), replace, () -> terminal.basis(file));
    }

    @Override
    public void close() {
        catalog.close();
        cluster.close();
    }
}
