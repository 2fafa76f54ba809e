/** Fills the gaps of a series from both sides and from the other elements. */
@NullMarked
package tfm.core.fill;

import org.jspecify.annotations.NullMarked;
