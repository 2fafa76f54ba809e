package tfm.streamapp.runtime;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.TopicGroup;

/**
 * Runs a small Streams application for each stream's {@code source}. A running topology cannot take on a topic, and
 * apart from the main one, a user's topic that is missing or forbidden harms no other stream.
 */
final class Sources implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sources.class);

    private static final Duration BETWEEN_STARTS = Duration.ofSeconds(30);

    private final Cluster cluster;
    private final Catalog catalog;
    private final BiFunction<CatalogStream, TopicGroup, KafkaStreams> factory;
    private final Map<TopicGroup, KafkaStreams> running = new HashMap<>();
    private final Map<TopicGroup, Instant> started = new HashMap<>();
    private volatile Map<String, String> states = Map.of();
    private boolean closed;

    Sources(Cluster cluster, Catalog catalog, BiFunction<CatalogStream, TopicGroup, KafkaStreams> factory) {
        this.cluster = cluster;
        this.catalog = catalog;
        this.factory = factory;
    }

    /** Starts and stops applications until they are those that the catalog asks for. One that failed starts again. */
    synchronized void reconcile() {
        if (closed) {
            return;
        }
        try {
            catalog.catchUp();
            Map<TopicGroup, CatalogStream> wanted = new HashMap<>();
            catalog.streams(definition -> definition.source() != null)
                    .forEach(stream ->
                            stream.source(cluster.settings()).ifPresent(topicGroup -> wanted.put(topicGroup, stream)));
            Map.copyOf(running).forEach((topicGroup, application) -> {
                if (!wanted.containsKey(topicGroup)
                        || (application.state() == KafkaStreams.State.ERROR
                                && started.getOrDefault(topicGroup, Instant.MIN)
                                        .plus(BETWEEN_STARTS)
                                        .isBefore(cluster.clock().instant()))) {
                    stop(topicGroup);
                }
            });
            Map<String, String> now = new TreeMap<>();
            wanted.forEach((topicGroup, stream) -> now.put(stream.name(), keepRunning(topicGroup, stream)));
            now.forEach((name, state) -> {
                if (!state.equals(states.get(name))) {
                    LOG.info("The source of {} is {}", name, state);
                }
            });
            states = now;
        } catch (KafkaException e) {
            LOG.warn("The sources cannot be brought up to date: {}", e.getMessage());
        }
    }

    /** By stream, for people. */
    Map<String, String> states() {
        return states;
    }

    @Override
    public synchronized void close() {
        closed = true;
        List.copyOf(running.keySet()).forEach(this::stop);
    }

    private String keepRunning(TopicGroup topicGroup, CatalogStream stream) {
        if (!running.containsKey(topicGroup)) {
            if (!cluster.has(topicGroup.topic())) {
                return "waiting for the topic " + topicGroup.topic();
            }
            KafkaStreams application = factory.apply(stream, topicGroup);
            application.setUncaughtExceptionHandler(failure -> {
                FullHeap.haltIfBehind(failure);
                return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            });
            running.put(topicGroup, application);
            started.put(topicGroup, cluster.clock().instant());
            application.start();
        }
        return (Objects.requireNonNull(running.get(topicGroup)).state() == KafkaStreams.State.ERROR
                        ? "failing to read "
                        : "reading ")
                + topicGroup.topic();
    }

    private void stop(TopicGroup topicGroup) {
        KafkaStreams application = Objects.requireNonNull(running.remove(topicGroup));
        started.remove(topicGroup);
        if (StreamApp.leave(application)) {
            application.cleanUp();
        }
    }
}
