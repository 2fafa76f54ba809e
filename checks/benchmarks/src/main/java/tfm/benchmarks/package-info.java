/** The command that measures the product beside its peers, and prints the ratios. */
@NullMarked
package tfm.benchmarks;

import org.jspecify.annotations.NullMarked;
