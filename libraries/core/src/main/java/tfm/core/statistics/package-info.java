/** Medians, means, deviations and even samples. */
@NullMarked
package tfm.core.statistics;

import org.jspecify.annotations.NullMarked;
