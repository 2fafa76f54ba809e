/** What every part of the library shares: input errors, progress and hashes. */
@NullMarked
package tfm.core;

import org.jspecify.annotations.NullMarked;
