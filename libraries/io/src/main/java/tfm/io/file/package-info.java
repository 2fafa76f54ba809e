/** Opens input files so that errors name them, and writes output files atomically. */
@NullMarked
package tfm.io.file;

import org.jspecify.annotations.NullMarked;
