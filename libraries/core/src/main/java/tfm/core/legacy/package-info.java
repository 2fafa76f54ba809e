/** All that only reads the model files of earlier releases. Nothing writes these any more, and their numbers must not change. */
@NullMarked
package tfm.core.legacy;

import org.jspecify.annotations.NullMarked;
