package tfm.core.flow;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.tensor.Tensor;

/**
 * The {@link WhitenedBridge} with noise σ. The state is the noisy bridge, divided by its deviation S(t), and c(t) is its correlation with
 * the standardized target z1:
 *
 * <pre>
 * z = (a s0 z0 + b s1 z1 + σ √variance(t) ε) / S      c = (a s0 ρ + b s1) / S      F = (z1 − c z) / √(1 − c²)
 * </pre>
 *
 * <p>A network learns F, the part of the target that a Gaussian does not predict. A step follows the bridge from the state to the
 * predicted target. With F = 0 that is the exact transition of the Schrödinger bridge between two Gaussians, however long the step.
 */
public final class WhitenedDiffusion implements ModePath {
    /** Keeps F finite where the source all but decides the target. */
    private static final double LEAST_UNEXPLAINED = 1e-3;

    private final List<ModeBridge> modes;
    private final double sigma;
    private final Tensor source;
    private final Tensor target;
    private final Tensor correlation;

    /** The shares of z0, z1 and ε in z, with S and c. */
    private record Mix(double ofSource, double ofTarget, double ofNoise, double deviation, double explained) {
        double unexplained() {
            return Math.max(LEAST_UNEXPLAINED, complement(explained));
        }
    }

    /** Takes the deviations s0 and s1 and the correlation ρ, shaped [1, 1, coefficient]. */
    public WhitenedDiffusion(List<ModeBridge> modes, double sigma, Tensor source, Tensor target, Tensor correlation) {
        this.modes = modes.stream().map(ModeBridge::capped).toList();
        this.sigma = sigma;
        this.source = source;
        this.target = target;
        this.correlation = correlation;
    }

    @Override
    public Blend state(double t) {
        List<Mix> now = mixes(t);
        return new Blend(each(i -> now.get(i).ofSource), each(i -> now.get(i).ofTarget), each(i -> now.get(i).ofNoise));
    }

    @Override
    public Blend velocity(double t) {
        List<Mix> now = mixes(t);
        IntToDoubleFunction ofState = i -> -now.get(i).explained / now.get(i).unexplained();
        return new Blend(
                each(i -> ofState.applyAsDouble(i) * now.get(i).ofSource),
                each(i -> ofState.applyAsDouble(i) * now.get(i).ofTarget
                        + 1 / now.get(i).unexplained()),
                each(i -> ofState.applyAsDouble(i) * now.get(i).ofNoise));
    }

    /** Given the state y and the target y1, the later state has the mean {@code kept y + (b(to) − kept b(from)) y1}. */
    @Override
    public Blend step(double from, double to) {
        List<Mix> now = mixes(from);
        List<Mix> later = mixes(to);
        IntToDoubleFunction kept = i -> modes.get(i).sourceWeight(to)
                / modes.get(i).sourceWeight(from)
                * now.get(i).deviation
                / later.get(i).deviation;
        IntToDoubleFunction pull = i -> later.get(i).ofTarget - kept.applyAsDouble(i) * now.get(i).ofTarget;
        IntToDoubleFunction ofState = i -> kept.applyAsDouble(i) + pull.applyAsDouble(i) * now.get(i).explained;
        return new Blend(
                each(ofState),
                each(i -> pull.applyAsDouble(i) * now.get(i).unexplained()),
                each(i -> complement(ofState.applyAsDouble(i))));
    }

    @Override
    public Tensor scale(double t) {
        List<Mix> now = mixes(t);
        return each(i -> now.get(i).deviation);
    }

    private List<Mix> mixes(double t) {
        return IntStream.range(0, modes.size())
                .mapToObj(i -> {
                    double first = modes.get(i).sourceWeight(t) * source.data()[i];
                    double last = modes.get(i).targetWeight(t) * target.data()[i];
                    double noise = sigma * Math.sqrt(modes.get(i).variance(t));
                    double rho = correlation.data()[i];
                    double all = Math.sqrt(first * first + last * last + 2 * rho * first * last + noise * noise);
                    return new Mix(first / all, last / all, noise / all, all, (rho * first + last) / all);
                })
                .toList();
    }

    /** The share of independent noise that keeps a variance of 1. */
    private static double complement(double share) {
        return Math.sqrt(Math.max(0, 1 - share * share));
    }

    private Tensor each(IntToDoubleFunction value) {
        return Tensor.of(1, 1, modes.size(), value);
    }
}
