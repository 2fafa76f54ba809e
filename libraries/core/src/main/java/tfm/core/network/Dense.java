package tfm.core.network;

import tfm.core.tensor.Ops;
import tfm.core.tensor.Tensor;

/** An affine layer. */
public record Dense(Tensor matrix, Tensor bias) {

    public static Dense of(Parameters parameters, String name, int inputs, int outputs) {
        return of(parameters, name, inputs, outputs, 1 / Math.sqrt(inputs));
    }

    /** A last layer that starts at zero, so that an untrained network changes nothing. */
    public static Dense zeroed(Parameters parameters, String name, int inputs, int outputs) {
        return of(parameters, name, inputs, outputs, 0);
    }

    private static Dense of(Parameters parameters, String name, int inputs, int outputs, double bound) {
        return new Dense(
                parameters.get(name + ".matrix", 1, inputs, outputs, bound),
                parameters.get(name + ".bias", 1, 1, outputs, bound));
    }

    public <T> T apply(Ops<T> ops, T x) {
        return ops.dense(x, matrix, bias);
    }
}
