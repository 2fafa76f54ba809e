/** The covariates topic, as both services read it. */
@NullMarked
package tfm.catalog.covariates;

import org.jspecify.annotations.NullMarked;
