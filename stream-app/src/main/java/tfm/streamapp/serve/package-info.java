/** The stage that stores each frame and then scores, forecasts and matches, with its stores. */
@NullMarked
package tfm.streamapp.serve;

import org.jspecify.annotations.NullMarked;
