/** Decides which task is refitted when. */
@NullMarked
package tfm.trainer.schedule;

import org.jspecify.annotations.NullMarked;
