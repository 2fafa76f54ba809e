/** Graphs, their Laplacians, and the elements that carry a signal. */
@NullMarked
package tfm.core.domain;

import org.jspecify.annotations.NullMarked;
