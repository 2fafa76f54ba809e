/** Requests a refit, and waits for the frames that were sent before the request. */
@NullMarked
package tfm.catalog.refit;

import org.jspecify.annotations.NullMarked;
