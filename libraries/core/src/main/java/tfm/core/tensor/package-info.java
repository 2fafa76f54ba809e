/** The small tensor interface that networks are written in, and its back end on plain arrays. */
@NullMarked
package tfm.core.tensor;

import org.jspecify.annotations.NullMarked;
