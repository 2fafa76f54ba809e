/** Answers a definition's questions from the members of a forecast. */
@NullMarked
package tfm.core.question;

import org.jspecify.annotations.NullMarked;
