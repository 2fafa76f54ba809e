package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.catalog.Fixture;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;

/** A real service on what a release stored. The stream-app's and the commands' own tests go through the fixtures of every format. */
@Order(Integer.MAX_VALUE)
class FormatTest {
    @TempDir
    Path folder;

    /** The stream-app has an empty disk, and only the catalog and the changelogs to go by. */
    @Test
    void aServiceCarriesOnFromItsTopicsAndStopsAtNewerOnes() throws Exception {
        Stack stack = Shared.prefix(folder, "restored.");
        TopicSettings topics = new TopicSettings(1, null, null, Topic.MAX_RECORD_BYTES);
        try (Admin admin = stack.kafka.admin()) {
            admin.createTopics(
                            Stream.concat(topics.topics(stack.kafka).stream(), topics.changelogs(stack.kafka).stream())
                                    .toList())
                    .all()
                    .get();
        }
        store(stack, Fixture.BUSY.topics());

        JsonNode expected = Fixture.BUSY.json("outputs.json");
        ObjectNode outputs = JsonNodeFactory.instance.objectNode();
        try (TfmProcess service = stack.serve()) {
            stack.awaitIdle();
            Files.readAllLines(Fixture.BUSY.file("readings.jsonl"))
                    .forEach(reading -> stack.produce("restored.readings", "k", reading.getBytes(UTF_8)));
            stack.awaitIdle();
            for (Topic topic : Fixture.OUTPUTS) {
                int due = expected.path(topic.suffix()).size();
                outputs.putArray(topic.suffix()).addAll(due == 0 ? List.of() : stack.tail(topic.suffix(), "kept", due));
                assertThat(stack.records(topic)).as(topic.suffix()).hasSize(due);
            }
        }
        Fixture.BUSY.assertAlike(outputs, expected);

        store(
                stack,
                List.of(new Fixture.Stored(
                        "stream-app-series-changelog", "any/series".getBytes(UTF_8), new byte[] {4})));
        TfmProcess older = stack.tfm("serve", "--http-port", stack.httpPort);
        assertThat(older.exitCode()).isEqualTo(1);
        assertThat(older.err())
                .contains("the state store series has format version 4, but this release reads version 3");

        store(stack, List.of(new Fixture.Stored("catalog", "format".getBytes(UTF_8), "2".getBytes(UTF_8))));
        assertThat(stack.run("status").err()).contains("restored.catalog has format version 2");
    }

    private static void store(Stack stack, List<Fixture.Stored> records) {
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(stack.kafka.common(), new ByteArraySerializer(), new ByteArraySerializer())) {
            records.forEach(one ->
                    producer.send(new ProducerRecord<>(stack.kafka.prefix() + one.topic(), one.key(), one.value())));
        }
    }
}
