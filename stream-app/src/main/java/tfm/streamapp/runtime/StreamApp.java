package tfm.streamapp.runtime;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.annotations.QuarkusMain;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.Catalog;
import tfm.catalog.NewerFormatException;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.KafkaSettings;
import tfm.catalog.client.LoginJars;
import tfm.catalog.client.ParentWatchdog;
import tfm.catalog.client.StoreTopics;
import tfm.catalog.client.Topic;
import tfm.catalog.client.TopicSettings;
import tfm.catalog.covariates.CovariateLog;
import tfm.catalog.registry.Registry;
import tfm.catalog.registry.RegistryException;
import tfm.core.InputException;
import tfm.core.tensor.KernelChoice;
import tfm.service.Service;
import tfm.service.Startup;
import tfm.streamapp.recent.ReadModel;
import tfm.streamapp.stage.Encodings;
import tfm.streamapp.stage.Limits;
import tfm.streamapp.topology.SyncQueries;
import tfm.streamapp.topology.TfmTopology;
import tfm.streamapp.web.Backend;

/** Waits for Kafka, creates the topics, and runs the topology until the process is told to stop. */
@QuarkusMain
@Singleton
public class StreamApp implements QuarkusApplication, Service {
    private static final Logger LOG = LoggerFactory.getLogger(StreamApp.class);
    private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);
    private static final Duration BETWEEN_GAUGES = Duration.ofSeconds(5);
    private static final String WAITING = "waiting for Kafka";

    private final StreamAppSettings settings;
    private final MeterRegistry meters;
    private final Backend backend;

    /** A thread each for the sources, the backlog, the gauges, the stalls and the read model. */
    private final Background background = new Background(Executors.newScheduledThreadPool(5));

    private volatile @Nullable Cluster cluster;
    private volatile @Nullable KafkaStreams streams;
    private volatile @Nullable Sources sources;
    private volatile @Nullable Registry registry;
    private volatile @Nullable Stalls stalls;
    private volatile @Nullable ReadModel readModel;
    private volatile String starting = WAITING;

    StreamApp(StreamAppSettings settings, MeterRegistry meters, Backend backend) {
        this.meters = meters;
        this.backend = backend;
        this.settings = settings;
    }

    @Override
    public int run(String... arguments) throws InterruptedException {
        ParentWatchdog.holdIfSupervised();
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            FullHeap.haltIfBehind(failure);
            LOG.error("The thread {} has ended", thread.getName(), failure);
        });
        try {
            LOG.info("Serving on {}", KernelChoice.get().description());
            start(Startup.kafka(System.getenv()), TopicSettings.of(System.getenv()));
        } catch (InputException | KafkaException e) {
            return Startup.failed(e);
        }
        Quarkus.waitForExit();
        return 0;
    }

    @Override
    public String checkName() {
        return "topology";
    }

    /** Streams stays RUNNING without a broker, so one is asked. */
    @Override
    public Optional<String> obstacle() {
        Cluster connected = cluster;
        KafkaStreams running = streams;
        if (connected == null || running == null || !connected.answers()) {
            return Optional.of(starting);
        }
        return Optional.of(running.state())
                .filter(state -> state != KafkaStreams.State.RUNNING)
                .map(Enum::name)
                .or(() -> Optional.ofNullable(readModel)
                        .filter(model -> !model.isReady())
                        .map(model -> "copying the stores for HTTP"))
                .or(() -> Optional.ofNullable(registry)
                        .flatMap(Registry::trouble)
                        .map(cause -> "records wait, since " + cause))
                .or(() -> Optional.ofNullable(stalls).flatMap(all -> all.among(ownPartitions(running))));
    }

    /** A thread that keeps failing holds none, and then any partition counts. */
    private static Predicate<TopicPartition> ownPartitions(KafkaStreams running) {
        Set<TopicPartition> own = running.metadataForLocalThreads().stream()
                .flatMap(thread -> thread.activeTasks().stream())
                .flatMap(task -> task.topicPartitions().stream())
                .collect(Collectors.toSet());
        return partition -> own.isEmpty() || own.contains(partition);
    }

    @Override
    public Map<String, String> details() {
        return Stream.ofNullable(sources)
                .flatMap(all -> all.states().entrySet().stream())
                .collect(Collectors.toMap(state -> "source of " + state.getKey(), Map.Entry::getValue));
    }

    /** Leaving the group hands the partitions over at once, and not after the session's timeout. */
    static boolean leave(KafkaStreams application) {
        return application.close(
                org.apache.kafka.streams.CloseOptions.groupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP)
                        .withTimeout(CLOSING_TIME));
    }

    void stop(@Observes ShutdownEvent event) {
        background.executor().shutdown();
        Optional.ofNullable(sources).ifPresent(Sources::close);
        Optional.ofNullable(streams).ifPresent(StreamApp::leave);
    }

    private void start(KafkaSettings kafka, TopicSettings topics) throws InterruptedException {
        int threads = settings.streamThreads().orElseGet(StreamsSettings::defaultThreads);
        if (threads < 1) {
            throw new InputException("TFM_STREAM_THREADS is " + threads + ", but must be at least 1");
        }
        Registry schemas = kafka.openRegistry().orElse(null);
        registry = schemas;
        Encodings encodings = encodings(kafka, schemas);
        Cluster connected = Cluster.connectPatiently(kafka);
        cluster = connected;
        connected.createTopics(topics);
        StoreTopics stores = new StoreTopics(connected);
        stores.partitionMismatch().ifPresent(problem -> {
            throw new InputException(problem);
        });
        stores.create(topics, LOG::warn);
        Limits limits = limits(connected, stores);
        Catalog catalog = new Catalog(connected, Runtime.getRuntime().maxMemory());
        CovariateLog covariates = new CovariateLog(connected, catalog, schemas, limits.values());
        FreshCatalog fresh = new FreshCatalog(catalog, covariates);
        TfmTopology topologies = new TfmTopology(kafka, fresh, encodings, limits, meters);
        ReadModel shown = new ReadModel(connected, settings.stateDir().resolve(kafka.streamAppGroup() + "-replica"));
        readModel = shown;
        background.repeat("Copying the stores for HTTP", BETWEEN_GAUGES, shown::catchUp);
        backend.connect(connected, catalog, covariates, new SyncQueries(fresh, limits), shown);
        KafkaClientSupplier clients =
                GatedConsumer.among(kafka, id -> schemas == null || schemas.prepare(id), fresh::markStale);
        KafkaStreams started = create(
                topologies.build(new OffsetBacklog(connected, background)),
                StreamsSettings.of(kafka, topics, kafka.streamAppGroup(), settings.stateDir(), threads),
                clients);
        started.setUncaughtExceptionHandler(failure -> recover(failure, stores));
        started.setStateListener((now, before) -> entered(now, kafka));
        streams = started;
        started.start();
        Sources own = new Sources(
                connected,
                catalog,
                (stream, topicGroup) -> create(
                        topologies.buildSource(stream),
                        StreamsSettings.of(kafka, topics, topicGroup.group(), settings.stateDir(), 1),
                        clients));
        sources = own;
        background.repeat("Starting and stopping the sources", RETRY_INTERVAL, own::reconcile);
        background.repeat("Refreshing the gauges", BETWEEN_GAUGES, new ClusterGauges(connected, catalog, meters));
        Stalls watched = new Stalls(connected);
        stalls = watched;
        background.repeat("Looking for stalls", BETWEEN_GAUGES, watched);
    }

    private void entered(KafkaStreams.State state, KafkaSettings kafka) {
        if (state == KafkaStreams.State.RUNNING) {
            LOG.info(
                    "Reading {}, {} and {}, and writing {}",
                    kafka.name(Topic.FRAMES),
                    kafka.name(Topic.READINGS),
                    kafka.name(Topic.REQUESTS),
                    settings.outputFormat());
        } else if (state == KafkaStreams.State.ERROR) {
            Quarkus.asyncExit(1);
        }
    }

    private Limits limits(Cluster connected, StoreTopics stores) {
        return new Limits(
                settings.maxValues(),
                settings.maxSeries(),
                settings.maxSamples(),
                Arrays.stream(Topic.values()).collect(Collectors.toMap(topic -> topic, connected::maxValueBytes)),
                stores.maxValueBytes(),
                StreamsSettings.SLOW_FRAME);
    }

    /** Waits for the registry as for a broker, if the outputs need it. */
    private Encodings encodings(KafkaSettings kafka, @Nullable Registry schemas) throws InterruptedException {
        while (true) {
            try {
                Encodings encodings = Encodings.of(settings.outputFormat(), kafka, schemas);
                starting = WAITING;
                return encodings;
            } catch (RegistryException e) {
                String cause = "waiting, since " + e.getMessage();
                if (!cause.equals(starting)) {
                    LOG.warn("Still {}", cause);
                }
                starting = cause;
                Thread.sleep(RETRY_INTERVAL.toMillis());
            }
        }
    }

    private KafkaStreams create(Topology topology, StreamsConfig config, KafkaClientSupplier clients) {
        try {
            return LoginJars.visibleTo(() -> new KafkaStreams(topology, config, clients));
        } catch (StreamsException e) {
            throw new StreamsException(
                    "the state folder " + settings.stateDir() + " may be in use or not writable (--state-dir): "
                            + e.getMessage(),
                    e);
        }
    }

    /** Bad records never get this far. Trouble with Kafka or the disk may pass, so a new thread retries, but not in a tight loop. */
    private static StreamThreadExceptionResponse recover(Throwable failure, StoreTopics stores) {
        FullHeap.haltIfBehind(failure);
        Optional<String> lasting =
                NewerFormatException.among(failure).map(Throwable::getMessage).or(() -> partitionMismatch(stores));
        lasting.ifPresentOrElse(
                cause -> LOG.error("Cannot run: {}", cause), () -> LockSupport.parkNanos(RETRY_INTERVAL.toNanos()));
        return lasting.isPresent()
                ? StreamThreadExceptionResponse.SHUTDOWN_CLIENT
                : StreamThreadExceptionResponse.REPLACE_THREAD;
    }

    /** Empty also while no broker answers. */
    private static Optional<String> partitionMismatch(StoreTopics stores) {
        try {
            return stores.cluster().answers() ? stores.partitionMismatch() : Optional.empty();
        } catch (KafkaException e) {
            return Optional.empty();
        }
    }
}
