package tfm.learning;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import tfm.core.InputException;
import tfm.core.definition.Assumption;
import tfm.core.definition.StreamDefinition;
import tfm.core.transport.Units;

/**
 * Frames of one distribution, as a flow sees them. NaN is a missing value.
 *
 * @param series each oldest first
 * @param hash of the values that one of these frames came with, which no change of its units affects
 * @param readings blanks what is missing in a further frame, and refuses one of another length
 * @param borneOut the most that may be assumed of the frames as they came
 */
public record Pool(
        List<List<float[]>> series,
        Units units,
        ToIntFunction<float[]> hash,
        UnaryOperator<float[]> readings,
        Assumption borneOut) {
    /** From series of frames, each oldest first. */
    public static Pool of(StreamDefinition definition, List<List<float[]>> series) {
        int values = series.stream()
                .flatMap(List::stream)
                .findFirst()
                .orElseThrow(() -> new InputException("a fit needs a frame with a reading, but has no frame"))
                .length;
        UnaryOperator<float[]> readings = frame -> definition.readings(frame, values);
        List<List<float[]>> filled = series.stream()
                .filter(one -> !one.isEmpty())
                .map(one -> one.stream().map(readings).toList())
                .toList();
        Units units = Units.of(definition, filled);
        List<List<float[]>> standardized =
                filled.stream().map(units::standardized).toList();
        Iterator<float[]> raw = filled.stream().flatMap(List::stream).toList().iterator();
        IdentityHashMap<float[], Integer> hashes = new IdentityHashMap<>();
        standardized.stream().flatMap(List::stream).forEach(frame -> hashes.put(frame, Arrays.hashCode(raw.next())));
        return new Pool(
                standardized,
                units,
                frame -> Objects.requireNonNull(hashes.get(frame)),
                readings,
                Assumption.COUNTS.given(filled.stream().flatMap(List::stream)));
    }

    /** Frames that the flow is to see as they are. */
    public static Pool of(List<float[]> frames) {
        int values = frames.isEmpty() ? 0 : frames.get(0).length;
        UnaryOperator<float[]> checked = frame -> {
            if (frame.length != values) {
                throw new InputException("a frame has %d values, but the first has %d".formatted(frame.length, values));
            }
            return frame;
        };
        return new Pool(
                List.of(frames.stream().map(checked).toList()),
                Units.plain(values),
                Arrays::hashCode,
                checked,
                Assumption.COUNTS.given(frames.stream()));
    }

    /** One series after the other. */
    public List<float[]> frames() {
        return series.stream().flatMap(List::stream).toList();
    }
}
