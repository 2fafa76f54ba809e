package tfm.core.forecast;

import java.util.List;
import java.util.Optional;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.marginal.Part;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.Origin;

/** A fitted forecaster. Despite its name, which is API, it need not have a flow. */
public abstract class FlowForecaster implements Forecaster {
    private final int values;

    /** For frames of so many values. */
    protected FlowForecaster(int values) {
        this.values = values;
    }

    @Override
    public Scenarios forecast(StreamDefinition definition, Origin origin, int members, long seed) {
        return Forecaster.super.forecast(definition, origin.readings(definition, values), members, seed);
    }

    /** The model of each value's own distribution. Throws {@link InputException} if it has none. */
    public abstract QuantileModel marginals();

    /**
     * This forecaster with members and a point forecast that follow some values. Throws {@link InputException} if it cannot do that.
     *
     * @param values as [step][value] for each step of its horizon, with NaN for the free ones
     */
    public abstract Forecaster given(StreamDefinition definition, float[][] values);

    /** Whether it has a network that a fit can go on from. */
    public abstract boolean hasWeights();

    /** The parts that its fit switched off. */
    public List<Part> switchedOff() {
        return List.of();
    }

    /** This forecaster without the parts that follow one. Empty if it is not made of such parts. */
    public Optional<Forecaster> upTo(Part last) {
        return Optional.empty();
    }
}
