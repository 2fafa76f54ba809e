package tfm.benchmarks.load;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;
import tfm.streamapp.runtime.StreamsSettings;

/** Topologies that do nothing but write records of our sizes, under our own settings and guarantee. */
final class PassThrough {
    private PassThrough() {}

    /** From the frames topic through each of these topics in turn. */
    static KafkaStreams start(KafkaSettings kafka, String group, Path state, Map<Topic, Integer> sizes) {
        StreamsBuilder builder = new StreamsBuilder();
        Topic input = Topic.FRAMES;
        for (Map.Entry<Topic, Integer> output : new TreeMap<>(sizes).entrySet()) {
            builder.stream(kafka.name(input), Consumed.with(Serdes.String(), Serdes.ByteArray()))
                    .mapValues(value -> Arrays.copyOf(value, output.getValue()))
                    .to(kafka.name(output.getKey()), Produced.with(Serdes.String(), Serdes.ByteArray()));
            input = output.getKey();
        }
        KafkaStreams streams = new KafkaStreams(builder.build(), config(kafka, group, state));
        streams.start();
        return streams;
    }

    static StreamsConfig config(KafkaSettings kafka, String group, Path state) {
        return StreamsSettings.of(kafka, TopicSettings.of(Map.of()), group, state, StreamsSettings.defaultThreads());
    }

    /** Of the first record in a topic. */
    static int size(Cluster cluster, Topic topic) {
        try (Consumer<String, byte[]> reader = cluster.reader(true, topic)) {
            return reader.poll(Duration.ofMinutes(1)).iterator().next().value().length;
        }
    }
}
