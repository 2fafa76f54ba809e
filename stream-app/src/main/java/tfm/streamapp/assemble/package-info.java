/** The stage that assembles single readings into frames, with its stores. */
@NullMarked
package tfm.streamapp.assemble;

import org.jspecify.annotations.NullMarked;
