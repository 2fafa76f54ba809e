/** The product's topics, and the clients that reach them. */
@NullMarked
package tfm.catalog.client;

import org.jspecify.annotations.NullMarked;
