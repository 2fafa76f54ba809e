/** Each task's frames, with how to fit a model to them and how to judge it. */
@NullMarked
package tfm.learning.task;

import org.jspecify.annotations.NullMarked;
