/** What covariates do to the profiles. */
@NullMarked
package tfm.core.forecast.covariate;

import org.jspecify.annotations.NullMarked;
