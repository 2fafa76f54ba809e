/** Wires the stages together. */
@NullMarked
package tfm.streamapp.topology;

import org.jspecify.annotations.NullMarked;
