package tfm.core.transport;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Scaling;

/** Carries frames to the target's distribution. Under {@code scaling: recent} they keep their own series' level and scale. */
public record Matcher(Transport flow, Units units, Units target) {
    /**
     * The matches of a series' frames from the index {@code from} on, inside the definition's bounds. NaN is a gap.
     *
     * @param first the number of the first match among those of its seed
     */
    public float[][] match(StreamDefinition definition, long seed, long first, List<float[]> series, int from) {
        List<Scaling> scalings = IntStream.range(from, series.size())
                .mapToObj(i -> units.after(series.subList(0, i + 1)))
                .toList();
        float[][] matches = flow.match(
                seed,
                first,
                IntStream.range(0, scalings.size())
                        .mapToObj(i -> scalings.get(i).standardize(series.get(from + i)))
                        .toArray(float[][]::new));
        Arrays.setAll(matches, i -> (units.recent() ? scalings.get(i) : target.usual()).restore(matches[i]));
        Arrays.stream(matches).forEach(definition::bound);
        return matches;
    }
}
