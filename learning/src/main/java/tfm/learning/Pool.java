package tfm.learning;

import java.util.List;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.transport.Units;

/** Frames of one distribution, as a flow sees them. NaN is a missing value. */
public record Pool(List<float[]> frames, Units units) {
    /** From series of frames, each oldest first. */
    public static Pool of(StreamDefinition definition, List<List<float[]>> series) {
        List<List<float[]>> filled =
                series.stream().filter(one -> !one.isEmpty()).toList();
        if (filled.isEmpty()) {
            throw new InputException("a fit needs a frame with a reading, but has no frame");
        }
        Units units = Units.of(definition, filled);
        return new Pool(
                filled.stream().flatMap(one -> units.standardized(one).stream()).toList(), units);
    }

    /** For a definition without {@code scaling: recent}, to which series do not matter. */
    public static Pool of(List<float[]> frames) {
        return new Pool(frames, Units.plain(frames.isEmpty() ? 0 : frames.get(0).length));
    }
}
