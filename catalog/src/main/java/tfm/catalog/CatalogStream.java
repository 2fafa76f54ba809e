package tfm.catalog;

import java.util.List;
import java.util.Optional;
import tfm.avro.Spectrum;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.stream.SignalStream;
import tfm.wire.Floats;

/**
 * A stream as the catalog holds it.
 *
 * @param incarnation random for each creation; spectra, stored frames and models of any other are ignored
 * @param earlierLayouts the layouts that this incarnation had before its elements were changed
 */
public record CatalogStream(String incarnation, SignalStream stream, List<Layout> earlierLayouts) {

    public String name() {
        return stream.name();
    }

    public StreamDefinition definition() {
        return stream.definition();
    }

    /** The Kafka key of a series' records. */
    public String key(String series) {
        return name() + "/" + series;
    }

    /** A spectrum's frame as it was read, with NaN in its gaps. Empty if it is not of this incarnation. */
    public Optional<float[]> readings(Spectrum spectrum) {
        if (!spectrum.getIncarnation().equals(incarnation)) {
            return Optional.empty();
        }
        float[] frame = Floats.array(spectrum.getValues());
        spectrum.getMissing().stream()
                .filter(index -> index >= 0 && index < frame.length)
                .forEach(index -> frame[index] = Float.NaN);
        return align(spectrum.getLayout(), frame);
    }

    /** A stored frame under today's definition: its elements, in their order, and its idea of a missing value. */
    public Optional<float[]> align(String layout, float[] frame) {
        Layout current = stream.layout();
        if (layout.equals(current.id()) && frame.length == current.size()) {
            return Optional.of(definition().readings(frame));
        }
        return earlierLayouts.stream()
                .filter(earlier -> earlier.id().equals(layout) && earlier.size() == frame.length)
                .findFirst()
                .map(earlier -> definition().readings(current.adopt(earlier, frame)));
    }
}
