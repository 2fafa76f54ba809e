/** Runs the topology on a cluster: start-up, settings, consumers and gauges. */
@NullMarked
package tfm.streamapp.runtime;

import org.jspecify.annotations.NullMarked;
