package tfm.learning.optimizer;

import ai.djl.ndarray.NDArray;

/**
 * The optimizer of Jordan et al. (2024) for hidden matrices: Nesterov momentum, with all singular values of each step
 * brought near 1. Rare directions are then learned as fast as common ones.
 */
final class Muon {
    private static final float MOMENTUM = 0.95f;

    /** Its steps have a spectral norm of about this times AdamW's learning rate. */
    private static final float RATE_FACTOR = 2.5f;

    private final NDArray momentum;

    /** For matrices of one shape, stacked as [matrix, row, column]. */
    Muon(NDArray weights) {
        momentum = weights.zerosLike();
    }

    /** In place. Whatever it computes joins the gradient's manager. */
    void update(NDArray weights, NDArray gradient, float rate, float decay) {
        momentum.muli(MOMENTUM).addi(gradient);
        NDArray direction = NewtonSchulz.orthogonalized(gradient.div(MOMENTUM).addi(momentum));
        weights.stopGradient().muli(1 - rate * decay).subi(direction.muli(RATE_FACTOR * rate));
    }
}
