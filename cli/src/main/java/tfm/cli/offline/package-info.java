/** The commands that work on files alone. */
@NullMarked
package tfm.cli.offline;

import org.jspecify.annotations.NullMarked;
