package tfm.learning;

import ai.djl.ndarray.NDArray;
import tfm.core.network.Parameters;

/** What one network is trained for. */
interface Objective {
    /** The parameters to start from, which {@link #loss} is written in. */
    Parameters start();

    default Optimization optimization() {
        return Optimization.ADAM;
    }

    /** The loss on a new random batch. */
    NDArray loss(DjlOps ops);

    /** The error of other values of the parameters, always on the same validation batches. */
    double validate(Parameters parameters);
}
