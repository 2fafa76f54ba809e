package tfm.learning;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;

/**
 * The origins of some series, cut by time into those that train, those that validate, and the newest, which are held
 * out for the {@link Gate}. Each part's history ends where the part does, so no target crosses a cut.
 *
 * @param trainingSeries each series up to the end of its training part
 * @param seenThrough the time of the newest frame that is not held out
 */
public record Split(
        List<ArrayHistory> trainingSeries,
        List<Origin> training,
        List<Origin> validation,
        List<Origin> heldOut,
        Instant seenThrough) {
    private static final int MOST_VALIDATION_FRAMES = 2000;
    private static final int MOST_HELD_OUT_FRAMES = 500;

    /** For a fit on files, where the user keeps the test frames. */
    public static Split of(ForecastSettings settings, List<ArrayHistory> series) {
        return of(settings, series, false);
    }

    /** For a refit, which must be judged. */
    public static Split holdingOut(ForecastSettings settings, List<ArrayHistory> series) {
        return of(settings, series, true);
    }

    /** For a fit on files with validation frames of the user's choice. */
    public static Split validatingOn(ForecastSettings settings, List<ArrayHistory> series, ArrayHistory validation) {
        Split whole = of(settings, series);
        int horizon = settings.horizon();
        if (validation.size() < settings.context() + horizon) {
            throw new InputException("validation needs %d frames for a context and a horizon, but has %d"
                    .formatted(settings.context() + horizon, validation.size()));
        }
        Instant end = validation.grid().time(validation.slot(validation.size() - 1));
        return new Split(
                series,
                series.stream()
                        .flatMap(one -> origins(one, 1, horizon).stream())
                        .toList(),
                origins(validation, settings.context(), horizon),
                List.of(),
                Collections.max(List.of(end, whole.seenThrough)));
    }

    /** The shortest series that gives every part an origin. */
    public static int fewestFrames(ForecastSettings settings) {
        return settings.context() + 4 * settings.horizon() + 4;
    }

    /** At most so many origins, evenly spaced. */
    static List<Origin> thinned(List<Origin> origins, int most) {
        int count = Math.min(most, origins.size());
        return IntStream.range(0, count)
                .mapToObj(i -> origins.get((int) ((i + 0.5) * origins.size() / count)))
                .toList();
    }

    private static Split of(ForecastSettings settings, List<ArrayHistory> series, boolean holdOut) {
        int longest = series.stream().mapToInt(ArrayHistory::size).max().orElse(0);
        if (longest < fewestFrames(settings)) {
            throw new InputException(
                    "a context of %d and a horizon of %d need a series of at least %d frames, but the longest has %d"
                            .formatted(settings.context(), settings.horizon(), fewestFrames(settings), longest));
        }
        List<ArrayHistory> trainingSeries = new ArrayList<>();
        List<Origin> training = new ArrayList<>();
        List<Origin> validation = new ArrayList<>();
        List<Origin> heldOut = new ArrayList<>();
        Instant seenThrough = Instant.MIN;
        int horizon = settings.horizon();
        for (ArrayHistory one : series) {
            if (one.size() < fewestFrames(settings)) {
                continue;
            }
            int tenth = one.size() / 10;
            int seen = one.size() - (holdOut ? Math.max(horizon + 1, Math.min(tenth, MOST_HELD_OUT_FRAMES)) : 0);
            int trained = seen - Math.max(horizon + 1, Math.min(tenth, MOST_VALIDATION_FRAMES));
            trainingSeries.add(one.head(trained));
            training.addAll(origins(one.head(trained), 1, horizon));
            validation.addAll(origins(one.head(seen), trained, horizon));
            heldOut.addAll(origins(one, seen, horizon));
            seenThrough = Collections.max(List.of(seenThrough, one.grid().time(one.slot(seen - 1))));
        }
        if (trainingSeries.stream().flatMap(one -> one.frames().stream()).allMatch(Split::isEmpty)) {
            throw new InputException("the frames to train on hold no reading: every value is missing");
        }
        return new Split(trainingSeries, training, validation, heldOut, seenThrough);
    }

    /** An origin just after each frame, from the one before {@code first}, that has a horizon of frames after it. */
    private static List<Origin> origins(ArrayHistory history, int first, int horizon) {
        return IntStream.rangeClosed(first, history.size() - horizon)
                .mapToObj(i -> new Origin(history, history.slot(i - 1) + 1))
                .toList();
    }

    private static boolean isEmpty(float[] frame) {
        return IntStream.range(0, frame.length).allMatch(i -> Float.isNaN(frame[i]));
    }
}
