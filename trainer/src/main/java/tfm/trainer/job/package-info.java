/** Runs one refit, and publishes its result. */
@NullMarked
package tfm.trainer.job;

import org.jspecify.annotations.NullMarked;
