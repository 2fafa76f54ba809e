/** Loads a user's definition, frames and model files. {@link tfm.io.StreamFiles} is the entry point. */
@NullMarked
package tfm.io;

import org.jspecify.annotations.NullMarked;
