/** The stream definition: records that declare each setting once, and their parser. */
@NullMarked
package tfm.core.definition;

import org.jspecify.annotations.NullMarked;
