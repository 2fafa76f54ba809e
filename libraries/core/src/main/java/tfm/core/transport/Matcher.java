package tfm.core.transport;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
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
                            .standardize(
                                    route.reverse() && corrected != null
                                            ? MarginalCorrection.undone(corrected, frame)
                                            : frame);
                })
                .toArray(float[][]::new);
        UnaryOperator<float[]> finished = frame -> {
            float[] restored = fixed(target).restore(frame);
            return corrected == null ? restored : corrected.restore(restored);
        };
        float[][] made = route.equals(Route.WHOLE)
                ? each(flow.match(seed, first, given), finished)
                : onTheWay(route, seed, first, given, finished);
        Arrays.setAll(made, i -> units.recent() ? scalings.get(i).restore(made[i]) : made[i]);
        Arrays.stream(made)
                .forEach(definition
                        .assumingAtMost(flow.stream().definition().assume())
                        .kind()::bound);
        return made;
    }

    /** Refuses a route that this flow does not have. */
    public void require(Route route) {
        if (route.reverse() && flow.recipe().process().sigma() > 0) {
            throw new InputException(
                    "the model has flow.sigma above 0, and noise cannot be undone; fit one with the two sides swapped");
        }
    }

    /** The two sides may have different units, so the bridge between them is drawn in the user's. */
    private float[][] onTheWay(Route route, long seed, long first, float[][] frames, UnaryOperator<float[]> finished) {
        MatchPath path = new MatchPath(flow, route.time());
        Basis basis = flow.stream().basis();
        MatchPath.Trips trips = route.reverse()
                ? path.backward(flow.coefficients(
                        frames,
                        basis.restore(new float[][] {flow.ends().target().mean()})[0]))
                : path.forward(flow.coefficients(frames, flow.usualSource()), seed, first);
        BiFunction<float[][], UnaryOperator<float[]>, float[][]> converted =
                (rows, change) -> basis.project(each(basis.restore(rows), change));
        float[] ours = fixed(units).unit();
        float[] theirs = fixed(target).unit();
        float[] smaller = Tensor.floats(ours.length, i -> Math.min(ours[i], theirs[i]));
        return basis.restore(path.states(new MatchPath.Trips(
                converted.apply(trips.sources(), fixed(units)::restore),
                converted.apply(trips.targets(), finished),
                converted.apply(trips.detours(), new Scaling(new float[smaller.length], smaller)::restore))));
    }

    /** The part of a side's scaling that is the same for all its frames. */
    private static Scaling fixed(Units side) {
        return side.recent() ? Scaling.identity(side.usual().unit().length) : side.usual();
    }

    private static float[][] each(float[][] frames, UnaryOperator<float[]> change) {
        return Arrays.stream(frames).map(change).toArray(float[][]::new);
    }
}
