package tfm.streamapp.assemble;

import java.time.Instant;
import tfm.catalog.CatalogStream;

/** Tells a sensor that is silent from one whose readings still wait in a partition. */
public interface Backlog {
    /** Whether all of a stream's readings that Kafka had at this time have been assembled. It does not block. */
    boolean isReadThrough(CatalogStream stream, Instant time);
}
