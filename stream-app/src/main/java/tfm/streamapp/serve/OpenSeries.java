package tfm.streamapp.serve;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.avro.OutputMark;
import tfm.avro.SeriesState;
import tfm.avro.Spectrum;
import tfm.avro.StoredFrame;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.StoreKeys;
import tfm.core.history.Course;
import tfm.core.history.TimeGrid;
import tfm.streamapp.store.StateFormat;
import tfm.streamapp.store.TypedStore;

/** One series while a spectrum of it is handled. Its state is stored afterwards. */
final class OpenSeries {
    /** The page draws so many beside the newest, a horizon apart. */
    private static final int EARLIER_FORECASTS = 4;

    private final CatalogStream stream;
    private final String key;
    private final TypedStore<StoredFrame> frames;
    private final SeriesState before;
    private Course course;
    private long oldest;
    private int versions;
    private List<OutputMark> forecasts;
    private @Nullable OutputMark match;
    private long late;
    private long replaced;
    private long outOfBounds;

    OpenSeries(CatalogStream stream, String key, TypedStore<StoredFrame> frames, SeriesState state) {
        this.stream = stream;
        this.key = key;
        this.frames = frames;
        before = state;
        course = StateFormat.course(state.getCourse());
        oldest = state.getOldest();
        versions = state.getVersions();
        forecasts = state.getForecasts();
        match = state.getMatch();
    }

    /** Before its first frame, which has this time. */
    static SeriesState empty(Instant start) {
        return new SeriesState(StateFormat.state(Course.startingAt(start)), 0L, start, 0, List.of(), null, 0L, 0L, 0L);
    }

    SeriesState before() {
        return before;
    }

    SeriesState state(Instant now) {
        return new SeriesState(
                StateFormat.state(course),
                oldest,
                now,
                versions,
                forecasts,
                match,
                before.getLate() + late,
                before.getReplaced() + replaced,
                before.getOutOfBounds() + outOfBounds);
    }

    Instant start() {
        return course.start();
    }

    String key() {
        return key;
    }

    StoredSeries history() {
        return new StoredSeries(stream, course.start(), oldest, slot -> frames.get(StoreKeys.of(key, slot)));
    }

    /** Stores a spectrum's readings. Without a period, each frame takes the next slot. */
    PlacedFrame put(Spectrum spectrum, float[] sent, Instant now) {
        long previous = course.head();
        long slot = previous + 1;
        if (stream.definition().period() != null) {
            course = course.facing(history().grid(), spectrum.getTime());
            slot = history().grid().slot(spectrum.getTime());
        }
        boolean live = !spectrum.getBackfill();
        course = course.after(slot, new Course.Arrival(live, spectrum.getStamped()));
        float[] stored = history().frame(slot);
        float[] whole = stream.merged(spectrum, sent, () -> stored);
        store(slot, StoredSeries.stored(stream, spectrum.getTime(), now, whole));

        versions = course.head() == previous ? versions : 0;
        boolean isNews = live && slot == course.head() && (versions == 0 || !Arrays.equals(stored, whole));
        late = live && slot != course.head() ? newReadings(spectrum) : 0;
        replaced = spectrum.getReplaced()
                + (stored == null
                        ? 0
                        : IntStream.range(0, whole.length)
                                .filter(i -> !Float.isNaN(stored[i]) && stored[i] != whole[i])
                                .count());
        outOfBounds = spectrum.getOutOfBounds();
        return new PlacedFrame(
                stream,
                spectrum,
                whole,
                this,
                slot,
                Math.min(previous, slot - 1),
                isNews ? versions++ : PlacedFrame.NO_NEWS);
    }

    /** Whether the newest forecast is from this slot. */
    boolean wasForecast(long slot) {
        return forecasts.stream()
                .map(OutputMark::getTime)
                .anyMatch(time -> time != null && history().grid().slot(time) == slot);
    }

    /** Notes where HTTP finds a forecast from a frame of this time. */
    void markForecast(Instant time, Instant written) {
        TimeGrid grid = history().grid();
        List<OutputMark> kept = new ArrayList<>();
        long free = Long.MIN_VALUE;
        for (OutputMark mark : forecasts) {
            long slot = mark.getTime() == null ? Long.MAX_VALUE : grid.slot(mark.getTime());
            if (slot >= free && slot < grid.slot(time)) {
                kept.add(mark);
                free = slot + stream.definition().requireForecast().horizon();
            }
        }
        kept.add(new OutputMark(time, written));
        forecasts = kept.subList(Math.max(0, kept.size() - 1 - EARLIER_FORECASTS), kept.size());
    }

    void markMatch(Instant time, Instant written) {
        match = new OutputMark(time, written);
    }

    /** Also drops the frames that no task can reach any more. */
    private void store(long slot, StoredFrame frame) {
        long firstNeeded = course.settled() + 1 - StoredSeries.reach(stream.signalStream());
        if (slot >= firstNeeded) {
            frames.put(StoreKeys.of(key, slot), frame);
            frames.deleteAll(key, oldest, firstNeeded - 1);
            oldest = Math.max(firstNeeded, Math.min(slot, oldest));
        }
    }

    private static int newReadings(Spectrum spectrum) {
        return spectrum.getUpdates() == null
                ? spectrum.getValues().size() - spectrum.getMissing().size()
                : spectrum.getUpdates().size();
    }
}
