/** Reads a definition and the files that describe its domain. */
@NullMarked
package tfm.io.domain;

import org.jspecify.annotations.NullMarked;
