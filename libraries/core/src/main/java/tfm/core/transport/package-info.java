/** Generating and matching: a flow from a prior or from frames to the distribution of other frames. */
@NullMarked
package tfm.core.transport;

import org.jspecify.annotations.NullMarked;
