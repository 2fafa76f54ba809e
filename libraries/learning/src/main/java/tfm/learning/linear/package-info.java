/** Fits the parts of a forecaster that need no gradient step: the profiles, the linear drift and its errors. */
@NullMarked
package tfm.learning.linear;

import org.jspecify.annotations.NullMarked;
