package tfm.benchmarks.load;

import java.time.Duration;
import java.time.Instant;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import tfm.avro.Frame;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.offsets.OffsetBarrier;
import tfm.catalog.report.Tallied;
import tfm.catalog.report.TallySheet;
import tfm.wire.codec.Floats;
import tfm.wire.codec.SingleObject;

/** Sends frames as Avro. */
final class Feeder implements AutoCloseable {
    private static final Instant START = Instant.parse("2016-07-01T07:00:00Z");
    private static final Duration PERIOD = Duration.ofMinutes(5);

    private final KafkaSettings kafka;
    private final KafkaProducer<String, byte[]> producer;

    Feeder(KafkaSettings kafka) {
        this.kafka = kafka;
        producer = kafka.producer();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Whoever measures counts what arrives.
    void send(String stream, int series, int row, float[] values, boolean backfill) {
        Frame frame =
                new Frame(stream, "s" + series, START.plus(PERIOD.multipliedBy(row)), Floats.list(values), backfill);
        producer.send(new ProducerRecord<>(kafka.name(Topic.FRAMES), key(stream, series), SingleObject.encode(frame)));
    }

    static String key(String stream, int series) {
        return stream + "/s" + series;
    }

    /** Waits until the stream-app has committed all that was sent, and served the frames that it queued. */
    void drain() throws InterruptedException {
        long began = System.nanoTime();
        producer.flush();
        try (Cluster cluster = Cluster.connect(kafka)) {
            OffsetBarrier drain = new OffsetBarrier(cluster)
                    .over(kafka.topicGroup(Topic.FRAMES))
                    .over(kafka.topicGroup(Topic.SPECTRA));
            while (!drain.isDone()) {
                if (drain.idle().toMinutes() >= 2) {
                    throw new IllegalStateException("the stream-app has stopped working");
                }
                pause(began);
            }
            while (TallySheet.read(cluster).sum(Tallied.QUEUED_FRAMES, any -> true) > 0) {
                pause(began);
            }
        }
    }

    /** Asking takes from the cores that are measured, so it gets rarer as the wait grows. That lengthens a time by 50 ms or a thirtieth. */
    private static void pause(long began) throws InterruptedException {
        Thread.sleep(Math.max(50, (System.nanoTime() - began) / 30_000_000));
    }

    @Override
    public void close() {
        producer.close();
    }
}
