/** Fits a forecaster: its quantile network, its copula and its calibration. */
@NullMarked
package tfm.learning.forecast;

import org.jspecify.annotations.NullMarked;
