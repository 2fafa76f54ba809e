/** The past frames of a series on its time grid. */
@NullMarked
package tfm.core.history;

import org.jspecify.annotations.NullMarked;
