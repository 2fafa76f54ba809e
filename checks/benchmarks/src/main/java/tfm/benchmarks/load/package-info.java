/** The load driver: the service on a real broker, beside topologies that only pass records on. */
@NullMarked
package tfm.benchmarks.load;

import org.jspecify.annotations.NullMarked;
