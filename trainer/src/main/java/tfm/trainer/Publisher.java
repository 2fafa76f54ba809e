package tfm.trainer;

import java.time.InstantSource;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.avro.ModelEntry;
import tfm.avro.RefitOutcome;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.KafkaSettings;
import tfm.core.forecast.Evaluation;

/** Writes a refit's model and then its outcome, so that whoever sees the outcome finds the model in service. */
final class Publisher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Publisher.class);

    private final CatalogWriter writer;
    private final InstantSource clock;

    Publisher(KafkaSettings settings, Catalog catalog, InstantSource clock) {
        writer = new CatalogWriter(settings, catalog);
        this.clock = clock;
    }

    void publish(CatalogStream stream, String id, Refit.Result result) {
        Refit.Judged judged = result.judged();
        if (judged != null) {
            writer.publish(
                    stream,
                    judged.model(),
                    ModelEntry.newBuilder()
                            .setCreatedAt(clock.instant())
                            .setAccepted(judged.verdict().accepted())
                            .setScores(named(judged.verdict().candidate()))
                            .setRival(judged.verdict().rival())
                            .setRivalScores(named(judged.verdict().rivalScores())));
        }
        String model = judged == null ? null : judged.model().id();
        writer.report(
                stream,
                new RefitOutcome(
                        stream.incarnation(),
                        id,
                        stream.stream().forecastSignature(),
                        clock.instant(),
                        result.frames(),
                        result.verdict(),
                        model,
                        result.message()));
        LOG.info(
                "{}: {} {}: {}",
                stream.name(),
                model == null ? "refit" : "model " + model,
                result.verdict(),
                result.message());
    }

    @Override
    public void close() {
        writer.close();
    }

    private static Map<String, Double> named(Evaluation.Scores scores) {
        return Map.of("mae", scores.mae(), "crps", scores.crps(), "coverage", scores.coverage());
    }
}
