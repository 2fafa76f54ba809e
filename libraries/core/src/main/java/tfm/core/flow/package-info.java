/** Topological Flow Matching: bridges between a source and a target, their whitened form, and the solver. */
@NullMarked
package tfm.core.flow;

import org.jspecify.annotations.NullMarked;
