/** Serves the forecasters of model format 1. Nothing fits them any more, and their numbers must not change. */
@NullMarked
package tfm.core.legacy;

import org.jspecify.annotations.NullMarked;
