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

    /** The share of a validation error that may be chance. Of two results that lie so close, training keeps the later. */
    default double chance() {
        return 0;
    }

    /** The loss on a new random batch. */
    NDArray loss(DjlOps ops);

    /** The error of other values of the parameters, always on the same validation batches. */
    double validate(Parameters parameters);
}
