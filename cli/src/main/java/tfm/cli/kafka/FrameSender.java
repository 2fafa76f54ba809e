package tfm.cli.kafka;

import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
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

/** Sends one series' frames as Avro, in order. Closing waits until the broker has them all. */
public final class FrameSender implements AutoCloseable {
    private final KafkaProducer<String, byte[]> producer;
    private final String topic;
    private final CatalogStream stream;
    private final String series;
    private final AtomicReference<Exception> failure = new AtomicReference<>();

    public FrameSender(KafkaSettings settings, CatalogStream stream, String series) {
        this.stream = stream;
        this.series = series;
        topic = settings.name(Topic.FRAMES);
        producer = settings.producer();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
    public void send(@Nullable Instant time, float[] values, boolean backfill) {
        check();
        Frame frame = new Frame(stream.name(), series, time, Floats.list(values), backfill);
        producer.send(
                new ProducerRecord<>(topic, stream.key(series), SingleObject.encode(frame)),
                (sent, error) -> failure.compareAndSet(null, error));
    }

    @Override
    public void close() {
        producer.close();
        check();
    }

    private void check() {
        Exception error = failure.get();
        if (error != null) {
            throw new CommandFailure("a frame could not be sent to " + topic + ": " + error.getMessage(), error);
        }
    }
}
