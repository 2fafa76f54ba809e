package tfm.learning.optimizer;

import ai.djl.ndarray.NDArray;
import tfm.core.definition.Aggregate;
import tfm.core.flow.Interpolant;
import tfm.core.flow.Velocity;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;
import tfm.learning.djl.DjlOps;

/**
 * The conditional flow matching loss {@code E |w ∘ (v(y(t), t) − u(t))|²}, of forecasts, samples and matches alike. Its minimizer is the marginal
 * control of Proposition 1.
 *
 * @param importance w, shaped [1, 1, width]
 */
public record FlowLoss(Tensor importance) {
    /** For a gradient. */
    public NDArray of(DjlOps ops, Velocity<NDArray> field, Interpolant.Point point) {
        return misses(ops, field, point).square().mean();
    }

    /** For validation. */
    public double of(ArrayOps ops, Velocity<Tensor> field, Interpolant.Point point) {
        Tensor misses = misses(ops, field, point);
        return Aggregate.MEAN.of(misses.size(), i -> misses.data()[i] * misses.data()[i]);
    }

    private <T> T misses(Ops<T> ops, Velocity<T> field, Interpolant.Point point) {
        T velocity = field.at(ops, ops.input(point.state()), point.times());
        return ops.multiply(
                ops.add(velocity, ops.input(point.velocity().map(wanted -> -wanted))), ops.weight(importance));
    }
}
