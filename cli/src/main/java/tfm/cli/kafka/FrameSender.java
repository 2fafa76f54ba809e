package tfm.cli.kafka;

import java.time.Instant;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import tfm.avro.Frame;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.cli.terminal.CommandFailure;
import tfm.wire.codec.Floats;
import tfm.wire.codec.SingleObject;

/** Sends one series' frames, and covariates, as Avro, in order. Closing waits until the broker has them all. */
public final class FrameSender implements AutoCloseable {
    private final KafkaProducer<String, byte[]> producer;
    private final KafkaSettings settings;
    private final CatalogStream stream;
    private final String series;
    private final AtomicReference<Exception> failure = new AtomicReference<>();

    public FrameSender(KafkaSettings settings, CatalogStream stream, String series) {
        this.stream = stream;
        this.series = series;
        this.settings = settings;
        producer = settings.producer();
    }

    public void send(@Nullable Instant time, float[] values, boolean backfill) {
        send(Topic.FRAMES, stream.key(series), new Frame(stream.name(), series, time, Floats.list(values), backfill));
    }

    /** For this series alone, or for all.  */
    public void sendCovariates(Instant time, Map<String, Float> values, boolean forAll) {
        send(
                Topic.COVARIATES,
                stream.name(),
                new tfm.avro.Covariates(stream.name(), forAll ? null : series, time, values));
    }

    @Override
    public void close() {
        producer.close();
        check();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
    private void send(Topic topic, String key, SpecificRecord record) {
        check();
        producer.send(
                new ProducerRecord<>(settings.name(topic), key, SingleObject.encode(record)),
                (sent, error) -> failure.compareAndSet(null, error));
    }

    private void check() {
        Exception error = failure.get();
        if (error != null) {
            throw new CommandFailure("a record could not be sent to " + settings + ": " + error.getMessage(), error);
        }
    }
}
