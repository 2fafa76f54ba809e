package tfm.trainer;

import java.time.InstantSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.ModelEntry;
import tfm.avro.RefitOutcome;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.KafkaSettings;

/** Writes a refit's model and then its outcome, so that whoever sees the outcome finds the model in service. */
final class Publisher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

    private final CatalogWriter writer;
    private final InstantSource clock;

    Publisher(KafkaSettings settings, Catalog catalog, InstantSource clock) {
        writer = new CatalogWriter(settings, catalog);
        this.clock = clock;
    }

    void publish(Assignment assignment, String id, Refit.Result result) {
        CatalogStream stream = assignment.stream();
        Refit.Judged judged = result.judged();
        if (judged != null) {
            writer.publish(
                    stream,
                    judged.model(),
                    ModelEntry.newBuilder()
                            .setSignature(assignment.signature())
                            .setCreatedAt(clock.instant())
                            .setAccepted(judged.verdict().accepted())
                            .setScores(judged.verdict().scores())
                            .setRival(judged.verdict().rival())
                            .setRivalScores(judged.verdict().rivalScores()));
        }
        String model = judged == null ? null : judged.model().id();
        writer.report(
                stream,
                new RefitOutcome(
                        stream.incarnation(),
                        id,
                        assignment.task().label(),
                        assignment.signature(),
                        clock.instant(),
                        result.frames(),
                        result.verdict(),
                        model,
                        result.message()));
        LOG.info(
                "{}: {} {} {}: {}",
                stream.name(),
                assignment.task().label(),
                model == null ? "refit" : "model " + model,
                result.verdict(),
                result.message());
    }

    @Override
    public void close() {
        writer.close();
    }
}
