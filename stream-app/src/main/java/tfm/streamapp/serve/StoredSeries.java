package tfm.streamapp.serve;

import java.time.Instant;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import tfm.avro.StoredFrame;
import tfm.catalog.CatalogStream;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.Covariates;
import tfm.core.history.History;
import tfm.core.history.Scaling;
import tfm.core.history.TimeGrid;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.wire.codec.Floats;

/** The {@link History} of one series in a store of frames, for one forecast. */
public final class StoredSeries implements History {
    /** So many of a series' last frames are kept for people to look at, if they have no more than so many values. */
    private static final int SHOWN_FRAMES = 288;

    private static final int SHOWN_VALUES = 500_000;

    /** A forecast reads most frames several times, so up to this many of their values stay decoded. */
    private static final int CACHED_VALUES = 4_000_000;

    private final CatalogStream stream;
    private final Instant start;
    private final long oldest;
    private final LongFunction<Optional<StoredFrame>> frames;
    private final Map<Long, float[]> cache = new ConcurrentHashMap<>();
    private Covariates covariates = Covariates.NONE;

    /** No frame lies before the oldest slot. */
    public StoredSeries(CatalogStream stream, Instant start, long oldest, LongFunction<Optional<StoredFrame>> frames) {
        this.stream = stream;
        this.oldest = oldest;
        this.frames = frames;
        this.start = start;
    }

    /** How many of a series' last frames HTTP can show. */
    public static int shown(SignalStream stream) {
        return Math.max(2, Math.min(SHOWN_FRAMES, SHOWN_VALUES / stream.values()));
    }

    /** How many of a series' last slots are kept: those that are shown, and those that the definition's tasks read. */
    static long reach(SignalStream stream) {
        StreamDefinition definition = stream.definition();
        return Math.max(
                shown(stream),
                definition.forecast() != null
                        ? Model.reach(stream)
                        : definition.scalesRecently() ? Scaling.RECENT_FRAMES : 1);
    }

    /** In the stream's present layout and generation. */
    static StoredFrame stored(CatalogStream stream, Instant time, Instant now, float[] readings) {
        return new StoredFrame(
                HexFormat.fromHexDigitsToLong(stream.signalStream().layout().id())
                        + stream.forgettings().size(),
                time,
                now,
                Floats.list(readings));
    }

    /** Under today's definition, and without what was forgotten since. Empty if the stream no longer knows its layout. */
    public static Optional<float[]> readings(CatalogStream stream, StoredFrame frame) {
        for (int generation = stream.forgettings().size(); generation >= 0; generation--) {
            Optional<float[]> aligned = stream.align(
                    HexFormat.of().toHexDigits(frame.getTag() - generation), Floats.array(frame.getReadings()));
            if (aligned.isPresent()) {
                return Optional.of(stream.blankForgotten(aligned.get(), generation));
            }
        }
        return Optional.empty();
    }

    @Override
    public TimeGrid grid() {
        return stream.signalStream().grid(start);
    }

    @Override
    public float @Nullable [] frame(long slot) {
        float[] frame = cache.get(slot);
        if (frame == null && slot >= oldest) {
            frame = frames.apply(slot)
                    .flatMap(stored -> readings(stream, stored))
                    .orElse(null);
            if (frame != null && (long) cache.size() * frame.length < CACHED_VALUES) {
                cache.put(slot, frame);
            }
        }
        return frame;
    }

    @Override
    public Covariates covariates() {
        return covariates;
    }

    /** Only a forecast needs them, so they are not read with the series. */
    public StoredSeries knowing(Covariates known) {
        covariates = known;
        return this;
    }
}
