package tfm.core.forecast.quantile;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** From a history to each value's distribution: the profile, the linear drift, its errors' quantiles, and the network's correction. */
public final class QuantileModel {
    /** The network runs on about this many steps of values at a time, which keeps its workspace small and in cache. */
    private static final int CELLS = 768;

    private final Detrending detrending;
    private final LinearDrift drift;
    private final LinearQuantiles start;
    private final Features features;
    private final @Nullable QuantileNetwork network;

    /** Without a network. */
    public QuantileModel(Detrending detrending, LinearDrift drift, LinearQuantiles start) {
        this(detrending, drift, start, new Features(detrending), null);
    }

    private QuantileModel(
            Detrending detrending,
            LinearDrift drift,
            LinearQuantiles start,
            Features features,
            @Nullable QuantileNetwork network) {
        this.detrending = detrending;
        this.drift = drift;
        this.start = start;
        this.features = features;
        this.network = network;
    }

    /** With a network of these parameters, or with none. */
    public QuantileModel with(@Nullable Parameters parameters) {
        if (parameters == null) {
            return new QuantileModel(detrending, drift, start, features, null);
        }
        // The features of an empty history are as wide as any others.
        LinearForecast linear = linear(new Origin(ArrayHistory.of(stream().grid(Instant.EPOCH), new float[0][]), 0), 0);
        Features.Batch like = features.of(linear, start(linear)).batch(0);
        return new QuantileModel(detrending, drift, start, features, new QuantileNetwork(stream(), like, parameters));
    }

    public QuantileModel with(LinearDrift other) {
        return new QuantileModel(detrending, other, start, features, network);
    }

    /** With another definition's bounds and holidays. */
    public QuantileModel under(StreamDefinition definition) {
        Detrending other = detrending.under(definition);
        return new QuantileModel(other, drift, start, new Features(other), network);
    }

    public SignalStream stream() {
        return detrending.stream();
    }

    public Detrending detrending() {
        return detrending;
    }

    public LinearDrift drift() {
        return drift;
    }

    public LinearQuantiles start() {
        return start;
    }

    public Features features() {
        return features;
    }

    public @Nullable QuantileNetwork network() {
        return network;
    }

    public LinearForecast linear(Origin origin, int... steps) {
        return drift.forecast(stream(), detrending.at(origin), steps);
    }

    /** What the network starts from. */
    public Marginals start(LinearForecast linear) {
        return start.of(stream().definition(), linear);
    }

    /** Of the whole horizon. */
    public Marginals at(Origin origin) {
        return at(
                origin,
                IntStream.range(0, stream().definition().requireForecast().horizon())
                        .toArray());
    }

    public Marginals at(Origin origin, int[] steps) {
        LinearForecast linear = linear(origin, steps);
        Marginals marginals = start(linear);
        if (network != null) {
            correct(network, features.of(linear, marginals), marginals.knots());
        }
        int[] closed = linear.context().closed();
        IntStream.range(0, closed.length)
                .filter(value -> closed[value] > 0)
                .forEach(value -> marginals.close(value, closed[value]));
        return marginals;
    }

    private static void correct(QuantileNetwork network, Features.OfOrigin features, Tensor knots) {
        List<int[]> turns = Subsample.stretches(knots.elements(), Math.max(1, CELLS / knots.batch()));
        Features.Batch batch = features.batch(turns.get(0).length);
        for (int[] values : turns) {
            try (ArrayOps ops = ArrayOps.open()) {
                float[] offsets =
                        network.apply(ops, features.write(values, batch, 0)).data();
                float[] out = knots.data();
                for (int from = 0, at = knots.offset(values[0], 0);
                        from < values.length * knots.batch() * Knots.COUNT;
                        from += Knots.COUNT) {
                    float median = out[at + from + Knots.MEDIAN];
                    for (int knot = from; knot < from + Knots.COUNT; knot++) {
                        out[at + knot] = median + offsets[knot];
                    }
                }
            }
        }
    }
}
