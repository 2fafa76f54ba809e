/** The container of model and domain files. */
@NullMarked
package tfm.core.storage;

import org.jspecify.annotations.NullMarked;
