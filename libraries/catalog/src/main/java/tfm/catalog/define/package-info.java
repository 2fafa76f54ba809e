/** The rules of {@code tfm define}. */
@NullMarked
package tfm.catalog.define;

import org.jspecify.annotations.NullMarked;
