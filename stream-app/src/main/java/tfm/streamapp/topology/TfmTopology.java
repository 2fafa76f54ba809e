package tfm.streamapp.topology;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumSet;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.core.definition.SourceSettings;
import tfm.streamapp.assemble.AssembleStage;
import tfm.streamapp.assemble.Backlog;
import tfm.streamapp.generate.GenerateStage;
import tfm.streamapp.intake.CovariateStage;
import tfm.streamapp.intake.IntakeStage;
import tfm.streamapp.intake.LayoutStage;
import tfm.streamapp.intake.SourceStage;
import tfm.streamapp.serve.ServeStage;
import tfm.streamapp.serve.TrialMemos;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Encodings;
import tfm.streamapp.stage.Limits;
import tfm.streamapp.stage.Meters;
import tfm.streamapp.stage.Outputs;
import tfm.streamapp.stage.Queues;
import tfm.streamapp.stage.SeriesQuota;
import tfm.streamapp.stage.Stage;
import tfm.streamapp.store.TypedStore;
import tfm.wire.input.Inputs;

/**
 * <pre>
 * readings ──► check ──► assembly ──► assemble ─┐
 *                                               ▼
 * frames ────► project ─────────────────────► spectra ──► serve ──► forecasts, forecast-rows, answers, alerts
 *                                                           ├─────► scores
 * catalog ───► announce ──► layouts                         ├─────► matches
 *                                                           └─────► requests ──► generate ──► samples
 * </pre>
 *
 * One more stage checks {@code covariates}. Each stage also writes {@code rejected}. Producers key their records in any way, so the first stages are stateless,
 * and {@code assembly} and {@code spectra} are the repartition topics.
 */
public final class TfmTopology {
    private final KafkaSettings kafka;
    private final CatalogView catalogView;
    private final Outputs outputs;
    private final Inputs inputs;
    private final TrialMemos memos = new TrialMemos();

    public TfmTopology(
            KafkaSettings kafka, CatalogView catalogView, Encodings encodings, Limits limits, MeterRegistry registry) {
        this.kafka = kafka;
        this.catalogView = catalogView;
        outputs = new Outputs(encodings, limits, new Meters(registry));
        inputs = new Inputs(encodings.schemas(), limits.values());
    }

    /** The topology of our own topics. */
    public Topology build(Backlog backlog) {
        SeriesQuota served = new SeriesQuota(outputs.limits().series());
        SeriesQuota assembled = new SeriesQuota(outputs.limits().series());
        Queues queues = new Queues(outputs.meters().registry());
        Topology topology = buildProjection();
        stage(
                topology,
                kafka.name(Topic.READINGS),
                "check",
                () -> IntakeStage.ofReadings(catalogView, inputs, outputs),
                Topic.ASSEMBLY);
        stage(
                topology,
                kafka.name(Topic.ASSEMBLY),
                "assemble",
                () -> new AssembleStage(catalogView, outputs, backlog, assembled, kafka.name(Topic.ASSEMBLY)),
                Topic.SPECTRA);
        stage(
                topology,
                kafka.name(Topic.SPECTRA),
                "serve",
                () -> new ServeStage(catalogView, outputs, served, queues, memos, kafka.name(Topic.SPECTRA)),
                Topic.FORECASTS,
                Topic.FORECAST_ROWS,
                Topic.ANSWERS,
                Topic.ALERTS,
                Topic.SCORES,
                Topic.MATCHES,
                Topic.REQUESTS,
                Topic.TALLIES);
        stage(
                topology,
                kafka.name(Topic.REQUESTS),
                "generate",
                () -> new GenerateStage(catalogView, inputs, outputs, queues, kafka.name(Topic.REQUESTS)),
                Topic.SAMPLES,
                Topic.TALLIES);
        stage(topology, kafka.name(Topic.CATALOG), "announce", () -> new LayoutStage(outputs), Topic.LAYOUTS);
        // It comes last, since the tasks of the others are numbered by their order, and their state lies under those
        // numbers.
        stage(
                topology,
                kafka.name(Topic.COVARIATES),
                "check-covariates",
                () -> new CovariateStage(catalogView, inputs, outputs));
        // The caches turn the many writes to one open frame into one for each commit.
        Stream.of(Store.GRIDS, Store.DRAFTS)
                .forEach(store ->
                        topology.addStateStore(TypedStore.builder(store).withCachingEnabled(), "assemble"));
        topology.addStateStore(TypedStore.builder(Store.HELD), "assemble");
        Stream.of(Store.SERIES, Store.FRAMES, Store.OUTLOOKS, Store.QUEUED, Store.SCORES, Store.ALERTS)
                .forEach(store -> topology.addStateStore(TypedStore.builder(store), "serve"));
        return topology.addStateStore(TypedStore.builder(Store.REQUESTS), "generate");
    }

    /** Its first stage, from frames to spectra. */
    public Topology buildProjection() {
        Topology topology = new Topology();
        stage(
                topology,
                kafka.name(Topic.FRAMES),
                "project",
                () -> IntakeStage.ofFrames(catalogView, inputs, outputs),
                Topic.ASSEMBLY,
                Topic.SPECTRA);
        return topology;
    }

    /** The topology of a stream's {@code source}, which joins the other at {@code assembly} or {@code spectra}. */
    public Topology buildSource(CatalogStream stream) {
        SourceSettings source = Objects.requireNonNull(stream.definition().source());
        Topology topology = new Topology();
        stage(
                topology,
                source.topic(),
                "translate",
                () -> new SourceStage(stream, source, catalogView, inputs, outputs),
                Topic.ASSEMBLY,
                Topic.SPECTRA);
        return topology;
    }

    /** Each stage has its own sinks, since a shared one would join the stages into one task. */
    private void stage(Topology topology, String input, String name, Supplier<Stage> stage, Topic... written) {
        ProcessorSupplier<String, byte[], String, byte[]> named =
                () -> stage.get().named(name);
        topology.addSource(
                        AutoOffsetReset.earliest(),
                        name + "-input",
                        TfmTopology::timestamp,
                        new StringDeserializer(),
                        new ByteArrayDeserializer(),
                        input)
                .addProcessor(name, named, name + "-input");
        for (Topic topic : EnumSet.of(Topic.REJECTED, written)) {
            topology.addSink(
                    Stage.sink(name, topic),
                    kafka.name(topic),
                    new StringSerializer(),
                    new ByteArraySerializer(),
                    name);
        }
    }

    /** The default extractor stops the thread at a record without a timestamp. */
    private static long timestamp(ConsumerRecord<Object, Object> record, long partitionTime) {
        return record.timestamp() >= 0 ? record.timestamp() : System.currentTimeMillis();
    }
}
