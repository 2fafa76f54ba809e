package tfm.learning;

import ai.djl.ndarray.NDArray;

/**
 * The optimizer of Jordan et al. (2024) for hidden matrices: Nesterov momentum, with all singular values of each step
 * brought near 1. Rare directions are then learned as fast as common ones.
 */
final class Muon {
    private static final float MOMENTUM = 0.95f;

    /** Its steps have a spectral norm of about this times AdamW's learning rate. */
    private static final float RATE_FACTOR = 2.5f;

    /** Each turn applies a x + b x³ + c x⁵ to the singular values. */
    private static final int TURNS = 5;

    private static final float A = 3.4445f;
    private static final float B = -4.775f;
    private static final float C = 2.0315f;

    private final NDArray momentum;

    /** For matrices of one shape, stacked as [matrix, row, column]. */
    Muon(NDArray weights) {
        momentum = weights.zerosLike();
    }

    /** In place. Whatever it computes joins the gradient's manager. */
    void update(NDArray weights, NDArray gradient, float rate, float decay) {
        momentum.muli(MOMENTUM).addi(gradient);
        NDArray direction = orthogonalized(gradient.div(MOMENTUM).addi(momentum));
        weights.stopGradient().muli(1 - rate * decay).subi(direction.muli(RATE_FACTOR * rate));
    }

    /** By the Newton-Schulz iteration, on the shorter side. */
    static NDArray orthogonalized(NDArray matrices) {
        if (matrices.getShape().get(1) > matrices.getShape().get(2)) {
            return orthogonalized(matrices.swapAxes(1, 2)).swapAxes(1, 2);
        }
        NDArray x = matrices.div(
                matrices.square().sum(new int[] {1, 2}, true).sqrt().addi(1e-12f));
        for (int turn = 0; turn < TURNS; turn++) {
            NDArray gram = x.matMul(x.swapAxes(1, 2));
            x = gram.matMul(gram).muli(C).addi(gram.muli(B)).matMul(x).addi(x.muli(A));
        }
        return x;
    }
}
