/** Layers and their parameters, written once for every back end. */
@NullMarked
package tfm.core.network;

import org.jspecify.annotations.NullMarked;
