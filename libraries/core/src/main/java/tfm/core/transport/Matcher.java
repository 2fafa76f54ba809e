package tfm.core.transport;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.distance.Comparison;
import tfm.core.history.Scaling;
import tfm.core.spectrum.Basis;
import tfm.core.tensor.Tensor;

/**
 * Carries frames to the target's distribution. Under {@code scaling: recent} they keep their own series' level and scale.
 *
 * @param correction the {@link MarginalCorrection} of the matches
 */
public record Matcher(
        Transport flow, Units units, Units target, @Nullable Scaling correction) {
    public Matcher(Transport flow, Units units, Units target) {
        this(flow, units, target, null);
    }

    /**
     * The matches of a series' frames from the index {@code from} on, inside the definition's bounds. NaN is a gap.
     *
     * @param first the number of the first match among those of its seed
     */
    public float[][] match(StreamDefinition definition, long seed, long first, List<float[]> series, int from) {
        return match(definition, Route.WHOLE, seed, first, series, from);
    }

    /** The same along a part of the way, or back. */
    public float[][] match(
            StreamDefinition definition, Route route, long seed, long first, List<float[]> series, int from) {
        require(route);
        Scaling corrected =
                correction != null && MarginalCorrection.holds(flow.stream().definition(), definition)
                        ? correction
                        : null;
        List<Scaling> scalings = IntStream.range(from, series.size())
                .mapToObj(i -> (route.reverse() ? target : units).after(series.subList(0, i + 1)))
                .toList();
        float[][] given = IntStream.range(0, scalings.size())
                .mapToObj(i -> {
                    float[] frame = series.get(from + i);
                    return scalings.get(i)
                            .standardize(route.reverse() && corrected != null ? corrected.standardize(frame) : frame);
                })
                .toArray(float[][]::new);
        float[][] made = carry(route, seed, first, given);
        Scaling usual = between(units.usual(), target.usual(), route.time());
        Scaling bounding =
                corrected == null ? null : between(Scaling.identity(usual.unit().length), corrected, route.time());
        for (int i = 0; i < made.length; i++) {
            float[] frame = (units.recent() ? scalings.get(i) : usual).restore(made[i]);
            made[i] = bounding == null ? frame : bounding.restore(frame);
            definition.bound(made[i]);
        }
        return made;
    }

    /** Refuses a route that this flow does not have. */
    public void require(Route route) {
        if (route.reverse() && flow.recipe().process().sigma() > 0) {
            throw new InputException(
                    "the model has flow.sigma above 0, and noise cannot be undone; fit one with the two sides swapped");
        }
    }

    private float[][] carry(Route route, long seed, long first, float[][] frames) {
        if (route.equals(Route.WHOLE)) {
            return flow.match(seed, first, frames);
        }
        MatchPath path = new MatchPath(flow, route.time());
        Basis basis = flow.stream().basis();
        if (!route.reverse()) {
            return basis.restore(path.forward(flow.coefficients(frames, flow.usualSource()), seed, first));
        }
        float[][] sources = path.backward(flow.coefficients(
                frames, basis.restore(new float[][] {flow.ends().target().mean()})[0]));
        if (!Double.isFinite(Comparison.variance(sources))) {
            throw new InputException(
                    "the way back overflows, since the drift has damped some modes to nothing; fit with a lower flow.kappa, or with the whitened recipe");
        }
        return basis.restore(sources);
    }

    private static Scaling between(Scaling first, Scaling last, double t) {
        return t == 1
                ? last
                : new Scaling(
                        Tensor.floats(first.level().length, i -> (1 - t) * first.level()[i] + t * last.level()[i]),
                        Tensor.floats(first.unit().length, i -> (1 - t) * first.unit()[i] + t * last.unit()[i]));
    }
}
