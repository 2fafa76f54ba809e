package tfm.streamapp.serve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.Hashes;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;

/**
 * A frame after it was stored.
 *
 * @param readings with those that its slot had before, if it is only a part of a frame
 * @param previous the slot of the series' newest frame before this one
 * @param revision how many forms of this frame have come live before, or {@link #NO_NEWS}
 */
record PlacedFrame(
        CatalogStream stream,
        Spectrum spectrum,
        float[] readings,
        OpenSeries series,
        long slot,
        long previous,
        int revision) {
    /** For a frame that is late, backfill, or the same as before. */
    static final int NO_NEWS = -1;

    /** Whether it is the series' newest, and says something new. */
    boolean isNews() {
        return revision != NO_NEWS;
    }

    String key() {
        return stream.key(spectrum.getSeries());
    }

    /** The frame, and under {@code scaling: recent} those before it that give its level. Oldest first. */
    List<float[]> recent() {
        List<float[]> recent = new ArrayList<>(
                stream.definition().scalesRecently()
                        ? new Origin(series.history(), slot).recent(Scaling.RECENT_FRAMES - 1)
                        : List.of());
        recent.add(readings);
        return recent;
    }

    /** Without a period many frames can share a time, so their values count too. */
    long seed() {
        return Hashes.seed(List.of(
                spectrum.getStream(),
                spectrum.getSeries(),
                spectrum.getTime().toEpochMilli(),
                Arrays.hashCode(readings)));
    }
}
