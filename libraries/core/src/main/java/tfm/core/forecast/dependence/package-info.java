/** The third part of a forecaster: which errors go together. */
@NullMarked
package tfm.core.forecast.dependence;

import org.jspecify.annotations.NullMarked;
