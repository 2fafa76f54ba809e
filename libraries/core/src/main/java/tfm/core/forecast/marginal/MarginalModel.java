package tfm.core.forecast.marginal;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.history.Origin;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;

/** From a history to each value's own distribution. */
public interface MarginalModel {
    /** As it was fitted, with the choices of the fit written out. */
    SignalStream stream();

    /** Of some steps, counted from 0. */
    Marginals at(Origin origin, int[] steps);

    /** Of the whole horizon. */
    default Marginals at(Origin origin) {
        return at(
                origin,
                IntStream.range(0, stream().definition().requireForecast().horizon())
                        .toArray());
    }

    /** With another definition's holidays. */
    default MarginalModel under(StreamDefinition definition) {
        return this;
    }

    /** What a fill builds on. Throws {@link tfm.core.InputException} if it has no such parts. */
    LinearModel linear();

    /** As a forecaster's. */
    default float[] usualErrors() {
        return new float[0];
    }

    /** Whether its fit switched a part off. */
    default boolean lacks(Part part) {
        return false;
    }

    /** This model without the parts that follow one. Empty if it is not made of such parts. */
    default Optional<MarginalModel> upTo(Part last) {
        return Optional.empty();
    }

    /**
     * Whether it magnifies whatever in a member is not exactly like a real series, as the autoregression of a band-passed signal does. Then
     * members can be fed back only one step at a time.
     */
    default boolean isFragile() {
        return false;
    }

    /** For frames that it has made itself. */
    default MarginalModel fedBack() {
        return this;
    }

    /** The factor under which drawn errors of the first step sustain the signal's variance, where the calibrated ones would not. */
    default OptionalDouble sustainingSpread() {
        return OptionalDouble.empty();
    }

    /** Its section of a model file. */
    void write(SafeTensors content);
}
