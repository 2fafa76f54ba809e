/** Splits frames, fits models with DJL, and judges them. The trainer and {@code tfm fit} share all of it. */
@NullMarked
package tfm.learning;

import org.jspecify.annotations.NullMarked;
