/** Drafts a stream definition from a user's files. */
@NullMarked
package tfm.cli.init;

import org.jspecify.annotations.NullMarked;
