package tfm.streamapp.topology;

import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import tfm.catalog.KafkaSettings;
import tfm.catalog.Topic;
import tfm.wire.OutputFormat;

/**
 * <pre>
 * frames ──► project ──► spectra ──► forecast ──► forecasts        catalog ──► announce ──► layouts
 *               └──► rejected           └──► rejected
 * </pre>
 *
 * Producers key frames in any way, so the first stage is stateless, and {@code spectra} is the repartition topic.
 */
public final class ForecastTopology {
    private final Topology topology = new Topology();
    private final KafkaSettings kafka;

    private ForecastTopology(KafkaSettings kafka) {
        this.kafka = kafka;
    }

    public static Topology build(KafkaSettings kafka, Directory directory, OutputFormat format, Limits limits) {
        Outputs outputs = new Outputs(format, limits);
        SeriesQuota quota = new SeriesQuota(limits.series());
        return new ForecastTopology(kafka)
                .stage(
                        Topic.FRAMES,
                        "project",
                        () -> new ProjectStage(directory, outputs, limits.values()),
                        Topic.SPECTRA)
                .stage(Topic.SPECTRA, "forecast", () -> new ForecastStage(directory, outputs, quota), Topic.FORECASTS)
                .stage(Topic.CATALOG, "announce", () -> new LayoutStage(outputs), Topic.LAYOUTS)
                .topology
                .addStateStore(HistoryStore.seriesStore(), "forecast")
                .addStateStore(HistoryStore.frameStore(), "forecast");
    }

    /** Each stage has its own sink for rejections, since a shared one would join the stages into one task. */
    private ForecastTopology stage(
            Topic input, String name, ProcessorSupplier<String, byte[], String, byte[]> stage, Topic output) {
        topology.addSource(
                        AutoOffsetReset.earliest(),
                        input.suffix(),
                        ForecastTopology::timestamp,
                        new StringDeserializer(),
                        new ByteArrayDeserializer(),
                        kafka.name(input))
                .addProcessor(name, stage, input.suffix());
        for (Topic topic : List.of(output, Topic.REJECTED)) {
            topology.addSink(
                    Stage.sink(output, topic),
                    kafka.name(topic),
                    new StringSerializer(),
                    new ByteArraySerializer(),
                    name);
        }
        return this;
    }

    /** The default extractor stops the thread at a record without a timestamp. */
    private static long timestamp(ConsumerRecord<Object, Object> record, long partitionTime) {
        return record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis();
    }
}
