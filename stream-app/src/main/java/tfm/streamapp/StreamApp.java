package tfm.streamapp;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.annotations.QuarkusMain;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.Catalog;
import tfm.catalog.Cluster;
import tfm.catalog.KafkaSettings;
import tfm.catalog.Lifeline;
import tfm.catalog.Topic;
import tfm.core.InputException;
import tfm.core.tensor.KernelChoice;
import tfm.streamapp.topology.Limits;
import tfm.streamapp.topology.TfmTopology;

/** Waits for Kafka, creates the topics, and runs the topology until the process is told to stop. */
@QuarkusMain
@Singleton
public class StreamApp implements QuarkusApplication {
    private static final Logger LOG = LoggerFactory.getLogger(StreamApp.class);
    private static final Duration CLOSING_TIME = Duration.ofSeconds(10);

    private final StreamAppSettings settings;
    private volatile @Nullable Cluster cluster;
    private volatile @Nullable KafkaStreams streams;

    StreamApp(StreamAppSettings settings) {
        this.settings = settings;
    }

    @Override
    public int run(String... arguments) {
        Lifeline.holdIfSupervised();
        try {
            LOG.info("Serving on {}", KernelChoice.get().description());
            start(KafkaSettings.of(
                    settings.bootstrap(),
                    settings.prefix().orElse(""),
                    settings.kafkaConfig().orElse(null)));
        } catch (InputException | KafkaException e) {
            LOG.error("Cannot start: {}", e.getMessage());
            LOG.debug("The cause", e);
            return e instanceof InputException ? 2 : 1;
        }
        Quarkus.waitForExit();
        return 0;
    }

    /** What keeps frames from being served, if anything. Streams stays RUNNING without a broker, so one is asked. */
    Optional<String> obstacle() {
        Cluster connected = cluster;
        KafkaStreams running = streams;
        if (connected == null || running == null || !connected.answers()) {
            return Optional.of("waiting for Kafka");
        }
        return Optional.of(running.state())
                .filter(state -> state != KafkaStreams.State.RUNNING)
                .map(Enum::name);
    }

    void stop(@Observes ShutdownEvent event) {
        KafkaStreams running = streams;
        if (running != null) {
            // Leaving the group hands the partitions over at once, and not after the session's timeout.
            running.close(
                    org.apache.kafka.streams.CloseOptions.groupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP)
                            .withTimeout(CLOSING_TIME));
        }
    }

    private void start(KafkaSettings kafka) {
        Cluster connected = Cluster.connectPatiently(kafka);
        cluster = connected;
        connected.createTopics(settings.partitions());
        Limits limits = new Limits(
                settings.maxValues(),
                settings.maxSeries(),
                settings.maxSamples(),
                Arrays.stream(Topic.values()).collect(Collectors.toMap(topic -> topic, connected::maxValueBytes)));
        FreshCatalog catalog = new FreshCatalog(new Catalog(kafka));
        Topology topology = TfmTopology.build(kafka, catalog, settings.outputFormat(), limits);
        KafkaStreams started = create(topology, StreamsSettings.of(kafka, settings.stateDir(), catalog::markStale));
        // Bad records never get this far. What does is trouble with Kafka or the disk, which a new thread retries.
        started.setUncaughtExceptionHandler(failure -> StreamThreadExceptionResponse.REPLACE_THREAD);
        started.setStateListener((now, before) -> {
            if (now == KafkaStreams.State.RUNNING) {
                LOG.info(
                        "Reading {} and {}, and writing {}",
                        kafka.name(Topic.FRAMES),
                        kafka.name(Topic.REQUESTS),
                        settings.outputFormat());
            } else if (now == KafkaStreams.State.ERROR) {
                Quarkus.asyncExit(1);
            }
        });
        streams = started;
        started.start();
    }

    private KafkaStreams create(Topology topology, StreamsConfig config) {
        try {
            return new KafkaStreams(topology, config);
        } catch (StreamsException e) {
            throw new StreamsException(
                    "the state folder " + settings.stateDir() + " may be in use or not writable (--state-dir): "
                            + e.getMessage(),
                    e);
        }
    }
}
