package tfm.streamapp.recent;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.utils.Bytes;
import tfm.avro.Alert;
import tfm.avro.AlertLog;
import tfm.avro.SeriesState;
import tfm.catalog.CatalogStream;
import tfm.catalog.Incarnation;
import tfm.catalog.client.Cluster;
import tfm.catalog.client.Store;
import tfm.catalog.client.StoreKeys;
import tfm.core.definition.StreamDefinition;

/** What HTTP knows of any series, on whichever instance it lives. */
public final class ReadModel implements AutoCloseable {
    private final Replica replica;
    private final OutputReader outputs;
    private volatile boolean ready;

    /** All series and their alerts, as they were when it was asked for. */
    public final class Listing {
        private Listing() {}

        /** By name. */
        public SortedMap<String, SeriesState> series(Incarnation stream) {
            SortedMap<String, SeriesState> all = new TreeMap<>();
            String prefix = stream.seriesKey("");
            under(Store.SERIES, prefix, SeriesState.class)
                    .forEach((key, state) -> all.put(StoreKeys.text(key).substring(prefix.length()), state));
            return all;
        }

        /** Of all of a stream's series. An alert whose question was removed is about to clear, and is left out. */
        public List<Alert> firing(Incarnation stream, StreamDefinition definition) {
            return under(Store.ALERTS, definition.name() + "/", AlertLog.class).values().stream()
                    .filter(log -> log.getIncarnation().equals(stream.incarnation()))
                    .flatMap(log -> log.getFiring().stream())
                    .filter(alert -> definition.questions().containsKey(alert.getQuestion()))
                    .toList();
        }

        /** The prefix ends in a slash, which the digit 0 follows. */
        private <V> SortedMap<Bytes, V> under(Store store, String prefix, Class<V> type) {
            return replica.last(
                    store, StoreKeys.of(prefix), StoreKeys.of(prefix.replaceFirst("/$", "0")), Integer.MAX_VALUE, type);
        }
    }

    /** It keeps its copy of the stores in the folder. */
    public ReadModel(Cluster cluster, Path folder) {
        replica = new Replica(cluster, folder);
        outputs = new OutputReader(cluster);
    }

    /** For a timer, so that a request has little left to read. */
    public void catchUp() {
        replica.catchUp(Replica.STORES, partition -> true);
        ready = true;
    }

    /** Not before it has caught up once, which can take as long as restoring the stores. */
    public boolean isReady() {
        return ready;
    }

    public Listing listing() {
        checkReady();
        replica.catchUp(List.of(Store.SERIES, Store.ALERTS), partition -> true);
        return new Listing();
    }

    /** Empty until the series has a frame, and after it is forgotten. */
    public Optional<RecentSeries> series(CatalogStream stream, String name) {
        checkReady();
        replica.catchUp(Store.SERIES, stream.key(name));
        return replica.get(Store.SERIES, StoreKeys.of(stream.seriesKey(name)), SeriesState.class)
                .map(state -> new RecentSeries(replica, outputs, stream, name, state));
    }

    public OutputReader outputs() {
        return outputs;
    }

    @Override
    public void close() {
        replica.close();
    }

    private void checkReady() {
        if (!ready) {
            throw new KafkaException("the service is starting");
        }
    }
}
