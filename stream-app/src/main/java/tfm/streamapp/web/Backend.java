package tfm.streamapp.web;

import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.ServiceUnavailableException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.jspecify.annotations.Nullable;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Cluster;
import tfm.streamapp.recent.RecentRecords;
import tfm.streamapp.topology.SyncQueries;

/** What the routes work with. HTTP is up before Kafka answers, and until then every route says so. */
@Singleton
public class Backend {
    private volatile @Nullable Connected connected;

    /** The producer is for frames. */
    record Connected(
            Cluster cluster,
            Catalog catalog,
            SyncQueries direct,
            RecentRecords recent,
            KafkaProducer<String, byte[]> producer) {}

    public void connect(Cluster cluster, Catalog catalog, SyncQueries direct) {
        connected = new Connected(
                cluster,
                catalog,
                direct,
                new RecentRecords(cluster.settings()),
                cluster.settings().producer());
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
}
