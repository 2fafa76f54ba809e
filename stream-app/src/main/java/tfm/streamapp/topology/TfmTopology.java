package tfm.streamapp.topology;

import java.util.EnumSet;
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
 * frames ──► project ──► spectra ──► serve ──► forecasts              catalog ──► announce ──► layouts
 *                                      ├─────► scores
 *                                      ├─────► matches
 *                                      └─────► requests ──► generate ──► samples
 * </pre>
 *
 * Each stage also writes {@code rejected}. Producers key frames in any way, so the first stage is stateless, and
 * {@code spectra} is the repartition topic.
 */
public final class TfmTopology {
    private final Topology topology = new Topology();
    private final KafkaSettings kafka;

    private TfmTopology(KafkaSettings kafka) {
        this.kafka = kafka;
    }

    public static Topology build(KafkaSettings kafka, Directory directory, OutputFormat format, Limits limits) {
        Outputs outputs = new Outputs(format, limits);
        SeriesQuota quota = new SeriesQuota(limits.series());
        return new TfmTopology(kafka)
                .stage(
                        Topic.FRAMES,
                        "project",
                        () -> new ProjectStage(directory, outputs, limits.values()),
                        Topic.SPECTRA)
                .stage(
                        Topic.SPECTRA,
                        "serve",
                        () -> new ServeStage(directory, outputs, quota),
                        Topic.FORECASTS,
                        Topic.SCORES,
                        Topic.MATCHES,
                        Topic.REQUESTS)
                .stage(
                        Topic.REQUESTS,
                        "generate",
                        () -> new GenerateStage(directory, outputs, kafka.name(Topic.REQUESTS)),
                        Topic.SAMPLES)
                .stage(Topic.CATALOG, "announce", () -> new LayoutStage(outputs), Topic.LAYOUTS)
                .topology
                .addStateStore(HistoryStore.seriesStore(), "serve")
                .addStateStore(SeriesStore.builder(HistoryStore.FRAMES), "serve")
                .addStateStore(SeriesStore.builder(HistoryStore.OUTLOOKS), "serve")
                .addStateStore(RequestQueue.store(), "generate");
    }

    /** Each stage has its own sink for rejections, since a shared one would join the stages into one task. */
    private TfmTopology stage(
            Topic input, String name, ProcessorSupplier<String, byte[], String, byte[]> stage, Topic... written) {
        topology.addSource(
                        AutoOffsetReset.earliest(),
                        input.suffix(),
                        TfmTopology::timestamp,
                        new StringDeserializer(),
                        new ByteArrayDeserializer(),
                        kafka.name(input))
                .addProcessor(name, stage, input.suffix());
        for (Topic topic : EnumSet.of(Topic.REJECTED, written)) {
            topology.addSink(
                    Stage.sink(input, topic),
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
