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
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.definition.ForecastSettings;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.SeenFrames;
import tfm.core.stream.SignalStream;
import tfm.learning.gate.Gate;

/**
 * The origins of some series, cut by time into those that train, those that validate, and the newest, which are held
 * out for the {@link Gate}. No target crosses a cut.
 *
 * @param series each up to where its held-out frames begin
 * @param all of those series, which a fit ends by learning from; validation frames of the user's own are not among them
 * @param heldOut by the name of the series
 */
public record Split(
        List<ArrayHistory> series,
        List<Origin> all,
        List<Origin> training,
        List<Origin> validation,
        SortedMap<String, List<Origin>> heldOut,
        SeenFrames seen) {
    private static final int MOST_VALIDATION_FRAMES = 2000;

    /** Or two horizons. The model never learns from these, so a change must soon be older than they are. */
    private static final int MOST_HELD_OUT_FRAMES = 96;

    private static final int MORE_HELD_OUT_FRAMES = 500;

    /** For a fit on files, where the user keeps the test frames. */
    public static Split of(ForecastSettings settings, List<ArrayHistory> series) {
        checkLength(settings, series);
        return cut(
                settings,
                series.stream().filter(one -> isLongEnough(settings, one)).toList(),
                ArrayHistory::size);
    }

    /** For a fit on files with one or more series of validation frames of the user's choice. */
    public static Split validatingOn(ForecastSettings settings, List<ArrayHistory> series, ArrayHistory... validation) {
        if (validation.length == 0) {
            throw new InputException("no series of validation frames is given; pass one, or use Split.of");
        }
        Split whole = of(settings, series);
        int horizon = settings.horizon();
        List<Origin> given = new ArrayList<>();
        Instant newest = whole.seen.newest();
        for (ArrayHistory one : validation) {
            if (one.size() < settings.context() + horizon) {
                throw new InputException("validation needs %d frames for a context and a horizon, but has %d"
                        .formatted(settings.context() + horizon, one.size()));
            }
            // A profile needs the days before, so frames that follow the first series are read as more of it.
            ArrayHistory history = List.of().equals(settings.seasons()) ? one : one.after(series.get(0));
            given.addAll(origins(history, history.size() - one.size() + settings.context(), horizon));
            newest = Collections.max(List.of(newest, time(one, one.size() - 1)));
        }
        List<Origin> all = series.stream()
                .flatMap(one -> origins(one, 1, horizon).stream())
                .toList();
        return new Split(series, all, all, given, whole.heldOut, SeenFrames.through(newest));
    }

    /** For a refit, which must be judged. */
    public static Split holdingOut(ForecastSettings settings, Map<String, ArrayHistory> series) {
        return holdingOut(settings, series, MOST_HELD_OUT_FRAMES);
    }

    /** For a fit that another follows at once. It is judged on more frames, since in a few quiet hours nothing beats the last value. */
    public static Split holdingOutMore(ForecastSettings settings, Map<String, ArrayHistory> series) {
        return holdingOut(settings, series, MORE_HELD_OUT_FRAMES);
    }

    private static Split holdingOut(ForecastSettings settings, Map<String, ArrayHistory> series, int most) {
        checkLength(settings, series.values());
        SortedMap<String, ArrayHistory> used = new TreeMap<>(series);
        used.values().removeIf(one -> !isLongEnough(settings, one));
        ToIntFunction<ArrayHistory> seenCount =
                one -> one.size() - tenth(settings, one, Math.max(most, 2 * settings.horizon()));
        SortedMap<String, List<Origin>> heldOut = new TreeMap<>();
        Map<String, Instant> seen = new TreeMap<>();
        used.forEach((name, one) -> {
            heldOut.put(name, origins(one, seenCount.applyAsInt(one), settings.horizon()));
            seen.put(name, time(one, seenCount.applyAsInt(one) - 1));
        });
        Split rest = cut(settings, used.values(), seenCount);
        return new Split(
                rest.series,
                rest.all,
                rest.training,
                rest.validation,
                heldOut,
                new SeenFrames(rest.seen.newest(), seen));
    }

    /** On {@link ArrayHistory#readings}. */
    Split readings(SignalStream stream) {
        Split readings = map(one -> one.readings(stream.definition(), stream.values()));
        checkReadings(readings.series);
        return readings;
    }

    /** With other frames in the same slots, but for the held-out ones. The function must give the same history each time. */
    public Split map(UnaryOperator<ArrayHistory> change) {
        UnaryOperator<List<Origin>> moved = origins -> origins.stream()
                .map(origin -> new Origin(change.apply((ArrayHistory) origin.history()), origin.slot()))
                .toList();
        return new Split(
                series.stream().map(change).toList(),
                moved.apply(all),
                moved.apply(training),
                moved.apply(validation),
                heldOut,
                seen);
    }

    /** The shortest series that gives every part an origin. */
    public static int fewestFrames(ForecastSettings settings) {
        return settings.context() + 4 * settings.horizon() + 4;
    }

    /** Cuts the first {@code seenCount} frames of each series into training and validation. */
    private static Split cut(
            ForecastSettings settings, Collection<ArrayHistory> series, ToIntFunction<ArrayHistory> seenCount) {
        List<ArrayHistory> heads = new ArrayList<>();
        List<Origin> all = new ArrayList<>();
        List<Origin> training = new ArrayList<>();
        List<Origin> validation = new ArrayList<>();
        Instant newest = Instant.MIN;
        for (ArrayHistory one : series) {
            int seen = seenCount.applyAsInt(one);
            int trained = seen - tenth(settings, one, MOST_VALIDATION_FRAMES);
            ArrayHistory head = one.head(seen);
            List<Origin> origins = origins(head, 1, settings.horizon());
            heads.add(head);
            all.addAll(origins);
            training.addAll(origins.subList(0, trained - settings.horizon()));
            validation.addAll(origins.subList(trained - 1, origins.size()));
            newest = Collections.max(List.of(newest, time(one, seen - 1)));
        }
        checkReadings(heads);
        return new Split(heads, all, training, validation, new TreeMap<>(), SeenFrames.through(newest));
    }

    private static void checkReadings(List<ArrayHistory> series) {
        if (series.stream().flatMap(one -> one.frames().stream()).allMatch(Split::isEmpty)) {
            throw new InputException("the frames to train on hold no reading: every value is missing");
        }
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
