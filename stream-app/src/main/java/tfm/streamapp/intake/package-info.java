/** The first stage, which checks a frame, fills its gaps and projects it. */
@NullMarked
package tfm.streamapp.intake;

import org.jspecify.annotations.NullMarked;
