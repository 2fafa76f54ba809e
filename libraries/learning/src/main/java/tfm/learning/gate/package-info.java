/** Decides whether a new model replaces the serving one. */
@NullMarked
package tfm.learning.gate;

import org.jspecify.annotations.NullMarked;
