package tfm.learning;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.SeenFrames;

/**
 * The origins of some series, cut by time into those that train, those that validate, and the newest, which are held
 * out for the {@link Gate}. Each part's history ends where the part does, so no target crosses a cut.
 *
 * @param trainingSeries each series up to the end of its training part
 * @param heldOut by the name of the series
 */
public record Split(
        List<ArrayHistory> trainingSeries,
        List<Origin> training,
        List<Origin> validation,
        SortedMap<String, List<Origin>> heldOut,
        SeenFrames seen) {
    private static final int MOST_VALIDATION_FRAMES = 2000;
    private static final int MOST_HELD_OUT_FRAMES = 500;

    /** For a fit on files, where the user keeps the test frames. */
    public static Split of(ForecastSettings settings, List<ArrayHistory> series) {
        checkLength(settings, series);
        return cut(
                settings,
                series.stream().filter(one -> isLongEnough(settings, one)).toList(),
                ArrayHistory::size);
    }

    /** For a fit on files with validation frames of the user's choice. */
    public static Split validatingOn(ForecastSettings settings, List<ArrayHistory> series, ArrayHistory validation) {
        Split whole = of(settings, series);
        int horizon = settings.horizon();
        if (validation.size() < settings.context() + horizon) {
            throw new InputException("validation needs %d frames for a context and a horizon, but has %d"
                    .formatted(settings.context() + horizon, validation.size()));
        }
        Instant newest = Collections.max(List.of(time(validation, validation.size() - 1), whole.seen.newest()));
        return new Split(
                series,
                series.stream()
                        .flatMap(one -> origins(one, 1, horizon).stream())
                        .toList(),
                origins(validation, settings.context(), horizon),
                whole.heldOut,
                SeenFrames.through(newest));
    }

    /** For a refit, which must be judged. */
    public static Split holdingOut(ForecastSettings settings, Map<String, ArrayHistory> series) {
        checkLength(settings, series.values());
        SortedMap<String, ArrayHistory> used = new TreeMap<>(series);
        used.values().removeIf(one -> !isLongEnough(settings, one));
        ToIntFunction<ArrayHistory> seenCount = one -> one.size() - tenth(settings, one, MOST_HELD_OUT_FRAMES);
        SortedMap<String, List<Origin>> heldOut = new TreeMap<>();
        Map<String, Instant> seen = new TreeMap<>();
        used.forEach((name, one) -> {
            heldOut.put(name, origins(one, seenCount.applyAsInt(one), settings.horizon()));
            seen.put(name, time(one, seenCount.applyAsInt(one) - 1));
        });
        Split rest = cut(settings, used.values(), seenCount);
        return new Split(
                rest.trainingSeries, rest.training, rest.validation, heldOut, new SeenFrames(rest.seen.newest(), seen));
    }

    /** The shortest series that gives every part an origin. */
    public static int fewestFrames(ForecastSettings settings) {
        return settings.context() + 4 * settings.horizon() + 4;
    }

    /** At most so many items, evenly spaced. */
    public static <T> List<T> thinned(List<T> items, int most) {
        int count = Math.min(most, items.size());
        return IntStream.range(0, count)
                .mapToObj(i -> items.get((int) ((i + 0.5) * items.size() / count)))
                .toList();
    }

    /** Cuts the first {@code seenCount} frames of each series into training and validation. */
    private static Split cut(
            ForecastSettings settings, Collection<ArrayHistory> series, ToIntFunction<ArrayHistory> seenCount) {
        List<ArrayHistory> trainingSeries = new ArrayList<>();
        List<Origin> training = new ArrayList<>();
        List<Origin> validation = new ArrayList<>();
        Instant newest = Instant.MIN;
        for (ArrayHistory one : series) {
            int seen = seenCount.applyAsInt(one);
            ArrayHistory trained = one.head(seen - tenth(settings, one, MOST_VALIDATION_FRAMES));
            trainingSeries.add(trained);
            training.addAll(origins(trained, 1, settings.horizon()));
            validation.addAll(origins(one.head(seen), trained.size(), settings.horizon()));
            newest = Collections.max(List.of(newest, time(one, seen - 1)));
        }
        if (trainingSeries.stream().flatMap(one -> one.frames().stream()).allMatch(Split::isEmpty)) {
            throw new InputException("the frames to train on hold no reading: every value is missing");
        }
        return new Split(trainingSeries, training, validation, new TreeMap<>(), SeenFrames.through(newest));
    }

    private static void checkLength(ForecastSettings settings, Collection<ArrayHistory> series) {
        int longest = series.stream().mapToInt(ArrayHistory::size).max().orElse(0);
        if (longest < fewestFrames(settings)) {
            throw new InputException(
                    "a context of %d and a horizon of %d need a series of at least %d frames, but the longest has %d"
                            .formatted(settings.context(), settings.horizon(), fewestFrames(settings), longest));
        }
    }

    private static boolean isLongEnough(ForecastSettings settings, ArrayHistory series) {
        return series.size() >= fewestFrames(settings);
    }

    private static int tenth(ForecastSettings settings, ArrayHistory series, int most) {
        return Math.max(settings.horizon() + 1, Math.min(series.size() / 10, most));
    }

    /** An origin just after each frame, from the one before {@code first}, that has a horizon of frames after it. */
    private static List<Origin> origins(ArrayHistory history, int first, int horizon) {
        return IntStream.rangeClosed(first, history.size() - horizon)
                .mapToObj(i -> new Origin(history, history.slot(i - 1) + 1))
                .toList();
    }

    private static Instant time(ArrayHistory series, int index) {
        return series.grid().time(series.slot(index));
    }

    private static boolean isEmpty(float[] frame) {
        return IntStream.range(0, frame.length).allMatch(i -> Float.isNaN(frame[i]));
    }
}
