package tfm.streamapp.assemble;

import java.time.Instant;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;

/** Tells a sensor that is silent from one whose records still wait in a partition. */
public interface Backlog {
    /** A time such that all of a stream's frames or readings that Kafka had by then have come by. It does not block, and asking moves the time on. */
    Instant readThrough(CatalogStream stream, Topic input);
}
