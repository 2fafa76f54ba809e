/** Fits the flow of a generator or a matcher. */
@NullMarked
package tfm.learning.transport;

import org.jspecify.annotations.NullMarked;
