/** Finds the frames in a table: which way it lies, what each column holds, and how its times are written. */
@NullMarked
package tfm.io.frames;

import org.jspecify.annotations.NullMarked;
