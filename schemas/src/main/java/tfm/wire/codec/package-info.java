/** Avro's binary encodings and their framings. */
@NullMarked
package tfm.wire.codec;

import org.jspecify.annotations.NullMarked;
