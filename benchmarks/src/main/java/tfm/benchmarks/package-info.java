/** JMH measurements. */
@NullMarked
package tfm.benchmarks;

import org.jspecify.annotations.NullMarked;
