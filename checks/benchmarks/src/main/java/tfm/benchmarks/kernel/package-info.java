/** JMH measurements of one core. */
@NullMarked
package tfm.benchmarks.kernel;

import org.jspecify.annotations.NullMarked;
