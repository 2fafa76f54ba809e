package tfm.core.history;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The frames of one series. Arrays stand behind it in training and on files, and a state store in the topology. */
public interface History {
    TimeGrid grid();

    /** The readings in a slot, with NaN for the missing ones, or null if no frame came. Callers do not change them. */
    float @Nullable [] frame(long slot);

    /** What is known ahead, also of times after the last frame. */
    default Covariates covariates() {
        return Covariates.NONE;
    }

    /** Whether the covariates of a slot may be read. Training withholds some, so that a forecast can do without. */
    default boolean showsCovariates(long slot) {
        return true;
    }

    /**
     * A place for frames that are derived from its covariates, by slot. A history that never changes keeps it for as long as the key lives, since a fit
     * asks for each slot hundreds of times.
     */
    default Map<Long, float[]> memo(Object key) {
        return new HashMap<>();
    }
}
