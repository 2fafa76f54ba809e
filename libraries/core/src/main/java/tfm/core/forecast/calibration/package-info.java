/** The second part of a forecaster: the spread that its errors on unseen frames call for. */
@NullMarked
package tfm.core.forecast.calibration;

import org.jspecify.annotations.NullMarked;
