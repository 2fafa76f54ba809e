package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;
import tfm.avro.Forgetting;
import tfm.avro.FrameMark;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.catalog.StreamState;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.catalog.define.Redefinition;
import tfm.core.Progress;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Domain;
import tfm.core.domain.Edge;
import tfm.core.domain.Graph;
import tfm.core.domain.Layout;
import tfm.core.history.Covariates;
import tfm.core.model.Model;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.streamapp.Drivers;
import tfm.streamapp.stage.CatalogView;
import tfm.streamapp.stage.Encodings;
import tfm.streamapp.stage.Limits;
import tfm.wire.codec.SingleObject;
import tfm.wire.codec.WriterSchemas;
import tfm.wire.output.OutputFormat;

/** The production topology in a test driver, with a catalog that tests fill by hand. */
final class Rig implements CatalogView, AutoCloseable {
    static final Instant NOW = Instant.parse("2020-01-01T00:00:00Z");
    static final Instant START = Instant.parse("2016-07-01T00:00:00Z");

    private static final KafkaSettings KAFKA = new KafkaSettings("unused:1", "t.", Map.of());

    final TopologyTestDriver driver;
    final TfmTopology topologies;
    final MeterRegistry meters = new SimpleMeterRegistry();

    /** Up to when all readings count as having come by. */
    Instant readThrough = Instant.MAX;

    boolean damaged;

    private final Map<String, CatalogStream> streams = new HashMap<>();
    private Model model;
    private FrameMark mark = SmallStreams.BEGINNING;

    Rig(Path stateDir, OutputFormat format, Limits limits) {
        topologies = new TfmTopology(KAFKA, this, new Encodings(format, WriterSchemas.NONE, Map.of()), limits, meters);
        driver =
                new TopologyTestDriver(topologies.build((stream, input) -> readThrough), Drivers.config(stateDir), NOW);
    }

    /** Defines the stream "s" on nodes in a row. */
    SignalStream define(String settings, String... ids) {
        Layout layout = new Layout(List.of(ids));
        List<Edge> edges = IntStream.range(1, ids.length)
                .mapToObj(i -> new Edge(i - 1, i, 1))
                .toList();
        Domain domain = new Domain(
                layout,
                true,
                Graph.ofEdges(layout, edges, DomainSettings.Weights.NONE, note -> {})
                        .laplacian(false));
        StreamDefinition definition = StreamDefinition.parse("name: s\ndomain: {edges: unused}\n" + settings);
        streams.put(
                "s",
                Redefinition.of(
                        streams.get("s"),
                        definition,
                        domain,
                        false,
                        () -> Basis.of(domain, null, Progress.SILENT),
                        () -> mark)
                        .stream());
        return streams.get("s").signalStream();
    }

    /** Has the next definition find so many frames and readings in their topics already. */
    void queued(long frames) {
        mark = new FrameMark(List.of(frames), List.of(frames), NOW, List.of(frames));
    }

    /** Forgets an element in the first so many spectra. */
    void forget(String element, long spectra) {
        streams.compute(
                "s",
                (name, old) -> new CatalogStream(
                        old.incarnation(),
                        old.signalStream(),
                        old.since(),
                        old.earlier(),
                        Stream.concat(
                                        old.forgettings().stream(),
                                        Stream.of(new Forgetting(List.of(element), List.of(spectra), NOW, List.of())))
                                .toList(),
                        null));
    }

    /** Defines another stream like "s". */
    void copy(String name) {
        SignalStream like = streams.get("s").signalStream();
        streams.put(
                name,
                new CatalogStream(
                        name,
                        SignalStream.of(
                                StreamDefinition.parse(like.definition().toJson(), Map.of("name", name)),
                                like.domain()),
                        SmallStreams.BEGINNING,
                        List.of()));
    }

    /** Runs the topology of the source of "s" on one record, and gives what it writes to a topic. */
    <R> List<R> fromSource(String key, String json, Topic topic, Class<R> type) {
        try (TopologyTestDriver source = new TopologyTestDriver(topologies.buildSource(streams.get("s")), NOW)) {
            source.createInputTopic("own", new StringSerializer(), new StringSerializer())
                    .pipeInput(
                            key == null && topic == Topic.SPECTRA ? "key" : key,
                            json == null ? null : json.replace('\'', '"'),
                            START);
            return source
                    .createOutputTopic(KAFKA.name(topic), new StringDeserializer(), new ByteArrayDeserializer())
                    .readValuesToList()
                    .stream()
                    .map(value -> SingleObject.decode(value, type))
                    .toList();
        }
    }

    /** As if the topic of its source had held so many records when that was defined. */
    void sourceHeld(long records) {
        streams.compute(
                "s", (name, old) -> old.withSourceMark(new FrameMark(List.of(records), List.of(), NOW, List.of())));
    }

    void delete() {
        streams.clear();
    }

    void serve(Model next) {
        model = next;
    }

    /** A JSON frame of "s", so many seconds after the start. */
    void frame(long seconds, String fields) {
        send("{'stream':'s','time':'" + START.plusSeconds(seconds) + "'," + fields + "}");
    }

    void send(String json) {
        send(Topic.FRAMES, "key", json.replace('\'', '"').getBytes(UTF_8));
    }

    /** Under a record timestamp that is years old. */
    void send(Topic topic, String key, byte[] value) {
        driver.createInputTopic(KAFKA.name(topic), new StringSerializer(), new ByteArraySerializer())
                .pipeInput(key, value, START);
    }

    List<TestRecord<String, byte[]>> records(Topic topic) {
        return driver.createOutputTopic(KAFKA.name(topic), new StringDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList();
    }

    <R> List<R> read(Topic topic, Class<R> type) {
        return records(topic).stream()
                .map(record -> SingleObject.decode(record.value(), type))
                .toList();
    }

    /** Lets the clock run until no request or frame waits. */
    void drain() {
        while (size(Store.REQUESTS) > 0
                || meters.get("tfm.queued.frames").gauge().value() > 0) {
            driver.advanceWallClockTime(Duration.ofMillis(1));
        }
    }

    int size(Store store) {
        List<Object> keys = new ArrayList<>();
        try (KeyValueIterator<Object, Object> all =
                driver.getKeyValueStore(store.label()).all()) {
            all.forEachRemaining(keys::add);
        }
        return keys.size();
    }

    @Override
    public Optional<StreamState> state(String name) {
        return Optional.ofNullable(streams.get(name))
                .map(stream -> damaged ? new StreamState.Damaged("a chunk is missing") : new StreamState.Ready(stream));
    }

    @Override
    public Optional<Model> serving(CatalogStream stream, Task task) {
        return Optional.ofNullable(model).filter(one -> one.task() == task);
    }

    @Override
    public Covariates covariates(CatalogStream stream, String series) {
        return Covariates.NONE;
    }

    @Override
    public Map<String, Duration> lifetimes() {
        return streams.values().stream()
                .collect(Collectors.toMap(
                        CatalogStream::incarnation,
                        stream -> stream.definition().lifetime()));
    }

    @Override
    public Optional<String> nameOf(String incarnation) {
        return streams.values().stream()
                .filter(stream -> stream.incarnation().equals(incarnation))
                .map(CatalogStream::name)
                .findAny();
    }

    @Override
    public void close() {
        driver.close();
    }
}
