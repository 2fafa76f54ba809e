package tfm.streamapp.serve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import tfm.avro.Spectrum;
import tfm.catalog.CatalogStream;
import tfm.core.Hashes;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;

/**
 * A frame that is no backfill, after it was stored.
 *
 * @param sent its readings as they came, which for late single readings are only a part of the frame
 * @param previous the slot of the series' newest frame before this one came
 */
record LiveFrame(CatalogStream stream, Spectrum spectrum, float[] sent, StoredSeries series, long slot, long previous) {

    /** Whether no other frame of the series has this slot or a later one. */
    boolean newest() {
        return slot > previous;
    }

    String key() {
        return stream.key(spectrum.getSeries());
    }

    /** The whole frame, and under {@code scaling: recent} those before it that give its level. Oldest first. */
    List<float[]> recent() {
        List<float[]> recent = new ArrayList<>(
                stream.definition().scalesRecently()
                        ? new Origin(series, slot).recent(Scaling.RECENT_FRAMES - 1)
                        : List.of());
        recent.add(whole());
        return recent;
    }

    /** Without a period many frames can share a time, so their values count too. */
    long seed() {
        return Hashes.seed(List.of(
                spectrum.getStream(),
                spectrum.getSeries(),
                spectrum.getTime().toEpochMilli(),
                Arrays.hashCode(whole())));
    }

    private float[] whole() {
        return spectrum.getUpdates() == null ? sent : Objects.requireNonNullElse(series.frame(slot), sent);
    }
}
