/** The client of a schema registry. */
@NullMarked
package tfm.catalog.registry;

import org.jspecify.annotations.NullMarked;
