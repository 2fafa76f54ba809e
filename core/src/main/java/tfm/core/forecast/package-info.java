/** Joint forecasts: the baseline, the encoder and flow of a fitted model, and their scores. */
@NullMarked
package tfm.core.forecast;

import org.jspecify.annotations.NullMarked;
