/** The eigenbasis of a Laplacian, and the projection of frames on it. */
@NullMarked
package tfm.core.spectrum;

import org.jspecify.annotations.NullMarked;
