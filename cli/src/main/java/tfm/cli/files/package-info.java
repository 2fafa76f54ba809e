/** The options that commands share for reading and writing files of frames. */
@NullMarked
package tfm.cli.files;

import org.jspecify.annotations.NullMarked;
