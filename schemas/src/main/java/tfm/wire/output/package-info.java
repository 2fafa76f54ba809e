/** Writes our outputs as JSON, and reads them back in any format. */
@NullMarked
package tfm.wire.output;

import org.jspecify.annotations.NullMarked;
