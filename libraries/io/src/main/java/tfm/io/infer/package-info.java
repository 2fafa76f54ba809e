/** Infers a definition from a user's frames and graph, for {@code tfm init}. */
@NullMarked
package tfm.io.infer;

import org.jspecify.annotations.NullMarked;
