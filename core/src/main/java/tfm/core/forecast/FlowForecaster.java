package tfm.core.forecast;

import java.util.List;
import java.util.Optional;

/** A fitted forecaster, of whichever model format. */
public abstract class FlowForecaster implements Forecaster {
    /** The parts that its fit switched off. */
    public List<Part> switchedOff() {
        return List.of();
    }

    /** This forecaster without the parts that follow one. Empty if it is not made of such parts. */
    public Optional<Forecaster> upTo(Part last) {
        return Optional.empty();
    }
}
