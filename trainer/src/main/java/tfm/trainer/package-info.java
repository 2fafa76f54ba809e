/** The service that keeps training windows, refits on a schedule and on request, and publishes better models. */
@NullMarked
package tfm.trainer;

import org.jspecify.annotations.NullMarked;
