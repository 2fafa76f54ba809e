/** Joint forecasts: the baselines, and a fitted model with its copula and calibration. */
@NullMarked
package tfm.core.forecast;

import org.jspecify.annotations.NullMarked;
