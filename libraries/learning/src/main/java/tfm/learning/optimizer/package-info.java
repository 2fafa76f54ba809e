/** The training loop, its optimizers and its time budget. */
@NullMarked
package tfm.learning.optimizer;

import org.jspecify.annotations.NullMarked;
