/** Exact optimal transport, and the distances between two sets of frames. */
@NullMarked
package tfm.core.distance;

import org.jspecify.annotations.NullMarked;
