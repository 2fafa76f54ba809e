package tfm.streamapp.topology;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.stream.SignalStream;
import tfm.wire.Floats;

/** Fills a frame's gaps and projects it. */
record Projection(CatalogStream defined, String series, Instant time, boolean backfill) {
    /** The updates are null for a frame that came whole. */
    Spectrum of(float[] readings, int unknownElements, @Nullable List<Integer> updates) {
        SignalStream stream = defined.stream();
        float[] filled = stream.domain().filled(readings);
        return new Spectrum(
                stream.name(),
                defined.incarnation(),
                series,
                time,
                stream.layout().id(),
                stream.basis().id(),
                Floats.list(stream.basis().project(filled)),
                Floats.list(filled),
                IntStream.range(0, readings.length)
                        .filter(i -> Float.isNaN(readings[i]))
                        .boxed()
                        .toList(),
                unknownElements,
                backfill,
                updates);
    }
}
