/** The entry point of the {@code tfm} command. */
@NullMarked
package tfm.cli;

import org.jspecify.annotations.NullMarked;
