package tfm.streamapp.intake;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.GapFiller;
import tfm.core.history.Course;
import tfm.core.stream.SignalStream;
import tfm.wire.codec.Floats;

/** Fills a frame's gaps and projects it. */
public record Projection(CatalogStream defined, String series, Instant time, Course.Arrival arrival) {
    /**
     * What was noticed before the frame was put together.
     *
     * @param outOfBounds beside those that are still among its values
     */
    public record Counts(int unknownElements, int replaced, int outOfBounds) {}

    /** From the values as they were sent. The updates are null for a frame that came whole. Without a period, no frame is a part of another. */
    public Spectrum of(float[] sent, @Nullable List<Integer> updates, Counts counts) {
        SignalStream stream = defined.signalStream();
        StreamDefinition definition = stream.definition();
        float[] readings = definition.readings(sent);
        int[] gaps = GapFiller.gaps(readings);
        float[] filled = gaps.length == 0 ? readings : stream.domain().filled(readings);
        long outOfBounds = (updates == null
                        ? Arrays.stream(gaps)
                        : updates.stream().mapToInt(Integer::intValue))
                .filter(i ->
                        Float.isNaN(readings[i]) && definition.readingRule().isMeasured(sent[i]))
                .count();
        return new Spectrum(
                stream.name(),
                defined.incarnation(),
                series,
                time,
                stream.layout().id(),
                stream.basis().id(),
                Floats.list(stream.basis().project(filled)),
                Floats.list(filled),
                gaps.length == 0 ? List.of() : Arrays.stream(gaps).boxed().toList(),
                counts.unknownElements,
                !arrival.live(),
                definition.period() == null ? null : updates,
                counts.outOfBounds + (int) outOfBounds,
                counts.replaced,
                arrival.stamped());
    }
}
