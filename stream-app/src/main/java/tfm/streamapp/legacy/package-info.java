/** All that only reads the state stores of earlier releases. */
@NullMarked
package tfm.streamapp.legacy;

import org.jspecify.annotations.NullMarked;
