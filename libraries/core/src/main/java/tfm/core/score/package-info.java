/** Forecasts held against what happened: their errors, their calibration, and how surprising a frame was. */
@NullMarked
package tfm.core.score;

import org.jspecify.annotations.NullMarked;
