/** What earlier days and cycles say of a time: the first part of a forecast. */
@NullMarked
package tfm.core.forecast.profile;

import org.jspecify.annotations.NullMarked;
