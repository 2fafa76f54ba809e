package tfm.core.flow;

import tfm.core.tensor.Ops;

/**
 * A learned velocity field {@code v(state, t)}, on one back end.
 *
 * @param <T> the back end's own tensor type
 */
@FunctionalInterface
public interface Velocity<T> {
    /** Takes a time for each item of the state, or one for all. */
    T at(Ops<T> ops, T state, double... times);
}
