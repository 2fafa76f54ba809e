package tfm.core.flow;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import tfm.core.tensor.Tensor;

/**
 * The paper's flow {@code ẏ = −r y + u} on the coefficients as they are. The state is the path of Proposition 3, and a network
 * learns the control u of Proposition 2. A step of length h is {@code y ← e^(−rh) y + (1 − e^(−rh)) / r · u}.
 */
public final class RawBridge implements ModePath {
    private final Bridge path;
    private final double[] rates;

    /** Its factors are shaped [1, 1, coefficient]. Only a negative rate can overflow, so only those are capped. */
    public RawBridge(Bridge path, double[] rates) {
        this.path = path;
        this.rates =
                Arrays.stream(rates).map(r -> Math.max(r, Bridge.capped(r))).toArray();
    }

    @Override
    public Blend state(double t) {
        return new Blend(each(r -> path.sourceWeight(r, t)), each(r -> path.targetWeight(r, t)));
    }

    @Override
    public Blend velocity(double t) {
        return new Blend(each(r -> path.control(r, t, 1, 0)), each(r -> path.control(r, t, 0, 1)));
    }

    /** The drift is integrated exactly, so a step is stable at any rate. */
    @Override
    public Blend step(double from, double to) {
        double span = to - from;
        return new Blend(
                each(r -> Math.exp(-path.drift(r) * span)), each(r -> span * Bridge.damping(path.drift(r) * span)));
    }

    private Tensor each(DoubleUnaryOperator ofRate) {
        return Tensor.of(1, 1, rates.length, i -> ofRate.applyAsDouble(rates[i]));
    }
}
