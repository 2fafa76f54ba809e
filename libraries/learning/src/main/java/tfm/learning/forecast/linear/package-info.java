/** Fits a forecaster's closed-form parts: the profiles and the ridge regressions. */
@NullMarked
package tfm.learning.forecast.linear;

import org.jspecify.annotations.NullMarked;
