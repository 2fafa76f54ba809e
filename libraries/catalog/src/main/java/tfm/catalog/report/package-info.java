/** Streams, models and refits as the commands and HTTP show them. */
@NullMarked
package tfm.catalog.report;

import org.jspecify.annotations.NullMarked;
