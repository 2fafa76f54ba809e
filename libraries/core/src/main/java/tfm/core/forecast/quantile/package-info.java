/** Each value's distribution at each step, as nine quantiles: the third part of a forecast. */
@NullMarked
package tfm.core.forecast.quantile;

import org.jspecify.annotations.NullMarked;
