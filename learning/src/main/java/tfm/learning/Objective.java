package tfm.learning;

import ai.djl.ndarray.NDArray;
import tfm.core.network.Parameters;

/** What one network is trained for. */
interface Objective {
    /** The untrained parameters, which {@link #loss} is written in. */
    Parameters start();

    /** The loss on a new random batch. */
    NDArray loss(DjlOps ops);

    /** The error of other values of the parameters, always on the same validation batches. */
    double validate(Parameters parameters);
}
