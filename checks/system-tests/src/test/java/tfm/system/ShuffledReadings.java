package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import tfm.avro.Reading;
import tfm.avro.Spectrum;
import tfm.catalog.client.Topic;
import tfm.wire.codec.SingleObject;

/** A backlog of single readings in a random order, keyed by sensor. With a grace of a second, only the backlog holds their frames open. */
final class ShuffledReadings {
    private final Stack stack;
    private final String stream;
    private final int rows;

    /** Sends the frames whole as one series, and as readings of another. No stream-app may run yet. */
    ShuffledReadings(Stack stack, String stream, float[][] frames) {
        this.stack = stack;
        this.stream = stream;
        rows = frames.length;
        int sensors = frames[0].length;
        stack.send(stream, "whole", 0, true, frames);
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, rows * sensors).boxed().toList());
        Collections.shuffle(order, new Random(1));
        try (KafkaProducer<String, byte[]> producer = stack.kafka.producer()) {
            for (int i : order) {
                String sensor = Integer.toString(i % sensors);
                Reading reading = new Reading(
                        stream,
                        "single",
                        Formats.time(i / sensors),
                        sensor,
                        frames[i / sensors][i % sensors],
                        null,
                        true);
                producer.send(
                        new ProducerRecord<>(stack.kafka.name(Topic.READINGS), sensor, SingleObject.encode(reading)));
            }
        }
    }

    void assertAssembled(Duration patience) {
        await().atMost(patience)
                .pollInterval(patience.dividedBy(200))
                .until(() -> Math.min(spectra("single").size(), spectra("whole").size()) >= rows);

        assertThat(spectra("single").equals(spectra("whole")))
                .as("each frame once, whole and in order")
                .isTrue();
    }

    private List<List<Object>> spectra(String series) {
        return stack.records(Topic.SPECTRA).stream()
                .filter(record -> record.key().equals(stream + "/" + series))
                .map(record -> SingleObject.decode(record.value(), Spectrum.class))
                .map(one -> List.<Object>of(one.getTime(), one.getCoefficients().hashCode(), one.getMissing()))
                .toList();
    }
}
