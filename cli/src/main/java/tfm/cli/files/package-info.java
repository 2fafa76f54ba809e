/** Reads users' definitions, graphs and frames, and writes arrays, as CSV and {@code .npy}. */
@NullMarked
package tfm.cli.files;

import org.jspecify.annotations.NullMarked;
