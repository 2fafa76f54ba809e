/** What the commands say, and where: results on standard output, everything else on standard error. */
@NullMarked
package tfm.cli.terminal;

import org.jspecify.annotations.NullMarked;
