/** Follows Kafka to keep each stream's recent frames and live scores. */
@NullMarked
package tfm.trainer.window;

import org.jspecify.annotations.NullMarked;
