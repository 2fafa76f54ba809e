/** Starts PyTorch through DJL, and runs networks on it with gradients. */
@NullMarked
package tfm.learning.djl;

import org.jspecify.annotations.NullMarked;
