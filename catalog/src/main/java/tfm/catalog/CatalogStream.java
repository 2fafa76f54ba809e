package tfm.catalog;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import tfm.avro.FrameMark;
import tfm.avro.Spectrum;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;
import tfm.core.stream.SignalStream;
import tfm.wire.Floats;

/**
 * A stream as the catalog holds it.
 *
 * @param incarnation random for each creation; spectra, stored frames and models of any other are ignored
 * @param since where the frames topic ended when this incarnation was made
 * @param earlier the layouts that it had before its elements were changed, oldest first
 */
public record CatalogStream(String incarnation, SignalStream stream, FrameMark since, List<Earlier> earlier) {

    /** The mark of a topic that is still empty. */
    public static final FrameMark BEGINNING = new FrameMark(List.of(), Instant.EPOCH);

    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

    /** A layout, and where the frames topic ended when it was given up. */
    public record Earlier(Layout layout, FrameMark until) {}

    public String name() {
        return stream.name();
    }

    public StreamDefinition definition() {
        return stream.definition();
    }

    /** The name of the stream that this one is matched to. */
    public Optional<String> target() {
        return Optional.ofNullable(definition().match()).map(StreamDefinition.Match::to);
    }

    /** The Kafka key of a series' records, or of a request's. */
    public String key(String part) {
        return name() + "/" + part;
    }

    /**
     * The layout that held when a record of the frames topic was sent, since it may have waited there through a
     * redefinition. Empty if it was sent before this incarnation.
     */
    public Optional<Layout> layoutAt(int partition, long offset, Instant timestamp) {
        // The time keeps a mark from applying to a topic that was made anew, whose offsets start over.
        Predicate<FrameMark> before = mark -> partition < mark.getOffsets().size()
                && offset < mark.getOffsets().get(partition)
                && timestamp.isBefore(mark.getTime().plus(CLOCK_SKEW));
        return before.test(since)
                ? Optional.empty()
                : Optional.of(earlier.stream()
                        .filter(one -> before.test(one.until))
                        .findFirst()
                        .map(Earlier::layout)
                        .orElse(stream.layout()));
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

    /** A frame under today's definition: its elements, in their order, and its idea of a missing value. */
    public Optional<float[]> align(String layout, float[] frame) {
        Layout current = stream.layout();
        if (layout.equals(current.id()) && frame.length == current.values()) {
            return Optional.of(definition().readings(frame));
        }
        return earlier.stream()
                .map(Earlier::layout)
                .filter(old -> old.id().equals(layout) && old.values() == frame.length)
                .findFirst()
                .map(old -> definition().readings(current.adopt(old, frame)));
    }
}
