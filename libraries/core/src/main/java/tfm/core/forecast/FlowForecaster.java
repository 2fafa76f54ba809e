package tfm.core.forecast;

import java.util.List;
import java.util.Optional;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Origin;

/** A fitted forecaster, of whichever model format. Despite its name, which is API, it need not have a flow. */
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

    /** The parts that its fit switched off. */
    public List<Part> switchedOff() {
        return List.of();
    }

    /** This forecaster without the parts that follow one. Empty if it is not made of such parts. */
    public Optional<Forecaster> upTo(Part last) {
        return Optional.empty();
    }
}
