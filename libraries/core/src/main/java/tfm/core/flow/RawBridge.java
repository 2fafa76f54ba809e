package tfm.core.flow;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import tfm.core.tensor.Tensor;

/**
 * The paper's flow {@code dy = (−r y + u) dt + σ dW} on the coefficients as they are, shaped [1, 1, coefficient]. The state is the path of
 * Proposition 3, and a network learns the control u of Proposition 2. Noise spreads the state about the path, and the control then also
 * steers that part back, by {@code −Φ(t, 1)² / G(t, 1)} times it.
 */
public record RawBridge(List<ModeBridge> modes, double sigma) implements ModePath {
    @Override
    public Blend state(double t) {
        return new Blend(
                each(mode -> mode.sourceWeight(t)),
                each(mode -> mode.targetWeight(t)),
                noise(mode -> Math.sqrt(mode.variance(t))));
    }

    @Override
    public Blend velocity(double t) {
        return new Blend(
                each(mode -> mode.control(t, 1, 0)),
                each(mode -> mode.control(t, 0, 1)),
                noise(mode -> -Math.sqrt(mode.variance(t)) * Math.pow(mode.decay(t, 1), 2) / mode.gramian(t, 1)));
    }

    /** Euler–Maruyama in the control. The drift and the noise are integrated exactly, so a step is stable at any rate. */
    @Override
    public Blend step(double from, double to) {
        return new Blend(
                each(mode -> mode.decay(from, to)),
                each(mode -> mode.response(from, to)),
                noise(mode -> Math.sqrt(mode.gramian(from, to))));
    }

    @Override
    public Tensor scale(double t) {
        return each(mode -> 1);
    }

    private @Nullable Tensor noise(ToDoubleFunction<ModeBridge> deviation) {
        return sigma == 0 ? null : each(mode -> sigma * deviation.applyAsDouble(mode));
    }

    private Tensor each(ToDoubleFunction<ModeBridge> value) {
        return Tensor.of(1, 1, modes.size(), i -> value.applyAsDouble(modes.get(i)));
    }
}
