/** Made-up traffic, for the demo and for tests. */
@NullMarked
package tfm.core.simulation;

import org.jspecify.annotations.NullMarked;
