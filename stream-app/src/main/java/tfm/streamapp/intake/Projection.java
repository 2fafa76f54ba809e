package tfm.streamapp.intake;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.domain.GapFiller;
import tfm.core.stream.SignalStream;
import tfm.wire.codec.Floats;

/** Fills a frame's gaps and projects it. */
public record Projection(CatalogStream defined, String series, Instant time, boolean backfill) {
    /** The updates are null for a frame that came whole. */
    public Spectrum of(float[] readings, int unknownElements, @Nullable List<Integer> updates) {
        SignalStream stream = defined.signalStream();
        int[] gaps = GapFiller.gaps(readings);
        float[] filled = gaps.length == 0 ? readings : stream.domain().filled(readings);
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
                unknownElements,
                backfill,
                updates);
    }
}
