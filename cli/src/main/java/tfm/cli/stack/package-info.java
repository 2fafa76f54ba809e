/** The local stack: a real broker and the two service jars, as child processes on loopback. */
@NullMarked
package tfm.cli.stack;

import org.jspecify.annotations.NullMarked;
