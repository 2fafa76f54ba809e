package tfm.core.forecast.quantile;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.linear.Closures;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearForecast;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.linear.Tolerances;
import tfm.core.forecast.linear.Upsets;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.forecast.marginal.Part;
import tfm.core.forecast.profile.Profiles;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.statistics.Subsample;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** From a history to each value's distribution: the profile, the linear drift, its errors' quantiles, and the network's correction. */
public final class QuantileModel implements MarginalModel {
    /** The network runs on about this many steps of values at a time, which keeps its workspace small and in cache. */
    private static final int CELLS = 768;

    /** How much larger a fragile autoregression's errors are after a gap. */
    private static final float FRAGILE = 3;

    private final LinearModel linear;
    private final LinearQuantiles start;
    private final Features features;
    private final @Nullable QuantileNetwork network;

    /** Without a network. */
    public QuantileModel(LinearModel linear, LinearQuantiles start) {
        this(linear, start, new Features(linear.detrending()), null);
    }

    private QuantileModel(
            LinearModel linear, LinearQuantiles start, Features features, @Nullable QuantileNetwork network) {
        this.linear = linear;
        this.start = start;
        this.features = features;
        this.network = network;
    }

    /** With a network of these parameters, or with none. */
    public QuantileModel with(@Nullable Parameters parameters) {
        return new QuantileModel(
                linear,
                start,
                features,
                parameters == null ? null : new QuantileNetwork(stream(), inputs(), parameters));
    }

    public QuantileModel with(LinearDrift other) {
        return new QuantileModel(new LinearModel(linear.detrending(), other), start, features, network);
    }

    /** What its network sees, or would see. */
    public Inputs inputs() {
        // An empty history has the same features as any other.
        LinearForecast any = linear.at(new Origin(ArrayHistory.of(stream().grid(Instant.EPOCH), new float[0][]), 0), 0);
        return features.of(any, start.of(any)).inputs();
    }

    @Override
    public QuantileModel under(StreamDefinition definition) {
        return with(linear.detrending().under(definition));
    }

    private QuantileModel with(Detrending other) {
        return new QuantileModel(new LinearModel(other, linear.drift()), start, new Features(other), network);
    }

    @Override
    public SignalStream stream() {
        return linear.detrending().stream();
    }

    @Override
    public LinearModel linear() {
        return linear;
    }

    /** What the network starts from. */
    public LinearQuantiles start() {
        return start;
    }

    public Features features() {
        return features;
    }

    public @Nullable QuantileNetwork network() {
        return network;
    }

    @Override
    public Marginals at(Origin origin, int[] steps) {
        LinearForecast forecast = linear.at(origin, steps);
        Context context = forecast.context();
        Marginals marginals = start.of(forecast);
        if (network != null) {
            correct(network, features.of(forecast, marginals), marginals.knots(), context.upsets());
        }
        for (int value : marginals.doubted()) {
            marginals.allow(value, context.upsets().doubt()[value]);
        }
        IntStream.range(0, context.closed().length)
                .filter(value -> context.closed()[value] > 0)
                .forEach(value -> marginals.close(value, step -> Closures.lasts(context.closed()[value], step)));
        return marginals;
    }

    @Override
    public boolean lacks(Part part) {
        Profiles profiles = linear.detrending().profiles();
        return switch (part) {
            case PROFILE -> profiles.count() > 0 && profiles.base() == Profiles.NONE;
            case COVARIATES ->
                linear.detrending().effects().stream()
                        .limit(stream().definition().covariates().size())
                        .allMatch(Effect::isOff);
            case AUTOREGRESSION -> linear.drift().shared().isOff();
            case MODES -> linear.drift().modes() == null;
            case ACROSS -> linear.drift().across() == null;
            case NETWORK -> network == null;
            case FLOW -> false;
        };
    }

    @Override
    public Optional<MarginalModel> upTo(Part last) {
        Detrending detrending = linear.detrending();
        LinearDrift drift = linear.drift();
        QuantileModel plain = with((Parameters) null);
        return Optional.of(
                switch (last) {
                    case PROFILE -> new ProfileModel(new LinearModel(detrending.with(List.of()), drift));
                    case COVARIATES -> new ProfileModel(linear);
                    case AUTOREGRESSION -> plain.with(new LinearDrift(drift.weights(), drift.shared(), null, null));
                    case MODES -> plain.with(new LinearDrift(drift.weights(), drift.shared(), drift.modes(), null));
                    case ACROSS -> plain;
                    case NETWORK, FLOW -> this;
                });
    }

    @Override
    public float[] usualErrors() {
        float[] unit = linear.detrending().scaling().unit();
        return start.counts() != null || stream().definition().scalesRecently()
                ? new float[0]
                : Tensor.floats(unit.length, i -> start.stepScale()[0] * start.valueScale()[i] * unit[i]);
    }

    @Override
    public boolean isFragile() {
        return start.gapFactor() > FRAGILE;
    }

    /** A fragile autoregression magnifies what a tolerance changes in its context. That passes the next tolerance, and the member explodes. */
    @Override
    public MarginalModel fedBack() {
        Detrending own = linear.detrending();
        return isFragile() ? with(own.with(own.level(), Tolerances.none(stream().values()))) : this;
    }

    /** The real errors of a fragile autoregression follow each other, and drawn ones do not. */
    @Override
    public OptionalDouble sustainingSpread() {
        return isFragile() && !linear.detrending().wanders()
                ? OptionalDouble.of(Math.sqrt(Math.PI / 2)
                        * start.silentError()
                        / start.firstDeviation()
                        / linear.drift().shared().gain())
                : OptionalDouble.empty();
    }

    @Override
    public void write(SafeTensors content) {
        QuantileFile.write(this, content);
    }

    private static void correct(QuantileNetwork network, Features.OfOrigin features, Tensor knots, Upsets upsets) {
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
                    float kept = upsets.unprecedented()[values[from / Knots.COUNT / knots.batch()]];
                    for (int knot = from; knot < from + Knots.COUNT; knot++) {
                        out[at + knot] = kept * out[at + knot] + (1 - kept) * (median + offsets[knot]);
                    }
                }
            }
        }
    }
}
