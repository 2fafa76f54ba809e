/** Reads the newest outputs back from Kafka, so that any instance can show any series without touching the topology. */
@NullMarked
package tfm.streamapp.recent;

import org.jspecify.annotations.NullMarked;
