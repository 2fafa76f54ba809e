/** The first part of a forecaster: each value's own distribution. */
@NullMarked
package tfm.core.forecast.marginal;

import org.jspecify.annotations.NullMarked;
