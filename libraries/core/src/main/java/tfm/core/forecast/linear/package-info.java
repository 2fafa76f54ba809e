/** The learned linear drift of the deviations from the profile: the second part of a forecast. */
@NullMarked
package tfm.core.forecast.linear;

import org.jspecify.annotations.NullMarked;
