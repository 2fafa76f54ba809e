package tfm.core.network;

import tfm.core.tensor.Ops;

/** The hidden layers of a network. They keep the shape of their input, and allocate nothing, not even an iterator. */
public interface Body {
    <T> T apply(Ops<T> ops, T hidden);
}
