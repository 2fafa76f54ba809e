/**
 * What every part of the library shares: input errors, progress, hashes and work on all cores. Of the public types in
 * this and the other packages, only those in {@code docs/api.txt} are kept from release to release.
 */
@NullMarked
package tfm.core;

import org.jspecify.annotations.NullMarked;
