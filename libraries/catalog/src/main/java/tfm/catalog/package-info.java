/** The compacted topic of streams and models: reading it, caching what it holds, and writing to it. */
@NullMarked
package tfm.catalog;

import org.jspecify.annotations.NullMarked;
