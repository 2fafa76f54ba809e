/** The encodings of records: Avro single-object and plain JSON. */
@NullMarked
package tfm.wire;

import org.jspecify.annotations.NullMarked;
