/** Reads a partition up to an offset, and waits until consumer groups have passed one. */
@NullMarked
package tfm.catalog.offsets;

import org.jspecify.annotations.NullMarked;
