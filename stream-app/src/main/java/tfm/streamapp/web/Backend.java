package tfm.streamapp.web;

import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.ServiceUnavailableException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Topic;
import tfm.catalog.covariates.CovariateLog;
import tfm.streamapp.recent.ReadModel;
import tfm.streamapp.recent.RecentSeries;
import tfm.streamapp.topology.SyncQueries;

/** What the routes work with. HTTP is up before Kafka answers, and until then every route says so. */
@Singleton
public class Backend {
    /** Each holds one of the threads that all routes share. */
    private static final int MOST_WAITING = 32;

    private final ReentrantLock drawing = new ReentrantLock(true);
    private volatile @Nullable Connected connected;

    /** The producer is for frames and covariates. */
    record Connected(
            Cluster cluster,
            Catalog catalog,
            SyncQueries direct,
            CovariateLog covariates,
            ReadModel recent,
            Producer<String, byte[]> producer) {
        RecentSeries series(CatalogStream stream, String series) {
            return recent.series(stream, series)
                    .orElseThrow(() -> new NotFoundException(stream.name() + " has no series '" + series + "'"));
        }

        /** Returns when Kafka has it. */
        StreamsResource.Receipt send(Topic topic, String key, byte[] value) {
            org.apache.kafka.clients.producer.RecordMetadata place = Cluster.await(
                    producer.send(new ProducerRecord<>(cluster.settings().name(topic), key, value)));
            return new StreamsResource.Receipt(place.partition(), place.offset());
        }
    }

    public void connect(
            Cluster cluster, Catalog catalog, CovariateLog covariates, SyncQueries direct, ReadModel recent) {
        connected = new Connected(
                cluster, catalog, direct, covariates, recent, cluster.clients().producer());
    }

    /** A broker is asked first, since the clients would wait a minute for one that is away. */
    Connected get() {
        Connected now = connected;
        if (now == null || !now.cluster.answers()) {
            throw new ServiceUnavailableException("the service is waiting for Kafka");
        }
        return now;
    }

    /** With every change that was made before this call. */
    Catalog catalog() {
        Catalog catalog = get().catalog;
        catalog.catchUp();
        return catalog;
    }

    CatalogStream stream(String name) {
        return catalog()
                .state(name)
                .orElseThrow(() -> new NotFoundException("there is no stream '" + name + "'"))
                .orElseThrow(name, ServiceUnavailableException::new);
    }

    /** Drawing takes a core, which the topology needs too, so callers take turns. */
    <T> T inTurn(Supplier<T> work) {
        if (drawing.getQueueLength() >= MOST_WAITING) {
            throw new ServiceUnavailableException(
                    MOST_WAITING + " requests for samples and what-ifs wait already; ask again later");
        }
        drawing.lock();
        try {
            return work.get();
        } finally {
            drawing.unlock();
        }
    }
}
