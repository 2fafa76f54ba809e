package tfm.learning.optimizer;

import ai.djl.ndarray.NDArray;
import tfm.core.network.Parameters;
import tfm.learning.djl.DjlOps;

/** What one network is trained for. */
public interface Objective {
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
