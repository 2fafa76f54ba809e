import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.apache.kafka.common.serialization.ByteBufferSerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends a frame as Avro and prints its forecast. It needs Kafka's clients and Avro, and runs in the project's root. */
public final class Forecasts {
    private static final String BROKER = System.getenv().getOrDefault("TFM_BOOTSTRAP", "127.0.0.1:9092");
    private static final String PREFIX = System.getenv().getOrDefault("TFM_PREFIX", "tfm.");

    private Forecasts() {}

    public static void main(String[] arguments) throws IOException {
        String series = "java-" + UUID.randomUUID();
        GenericRecord frame = new GenericRecordBuilder(schema("Frame"))
                .set("stream", "example")
                .set("series", series)
                .set("values", List.of(61.5f, 58f, 40.25f))
                .build();
        try (KafkaProducer<String, ByteBuffer> producer = new KafkaProducer<>(
                Map.of("bootstrap.servers", BROKER), new StringSerializer(), new ByteBufferSerializer())) {
            producer.send(new ProducerRecord<>(
                    PREFIX + "frames",
                    series,
                    new BinaryMessageEncoder<>(GenericData.get(), frame.getSchema()).encode(frame)));
        }

        BinaryMessageDecoder<GenericRecord> decoder = new BinaryMessageDecoder<>(GenericData.get(), schema("Forecast"));
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                BROKER,
                "group.id",
                series,
                "auto.offset.reset",
                "earliest",
                "isolation.level",
                "read_committed");
        try (KafkaConsumer<String, ByteBuffer> consumer =
                new KafkaConsumer<>(config, new StringDeserializer(), new ByteBufferDeserializer())) {
            consumer.subscribe(List.of(PREFIX + "forecasts"));
            Instant deadline = Instant.now().plusSeconds(60);
            while (Instant.now().isBefore(deadline)) {
                for (ConsumerRecord<String, ByteBuffer> record : consumer.poll(Duration.ofSeconds(1))) {
                    if (record.key().equals("example/" + series)) {
                        System.out.println(decoder.decode(record.value()).get("point"));
                        return;
                    }
                }
            }
        }
        throw new IOException("no forecast came; see 'tfm tail rejected --from-beginning'");
    }

    private static Schema schema(String name) throws IOException {
        return new Schema.Parser().parse(new File("schemas/src/main/avro/" + name + ".avsc"));
    }
}
