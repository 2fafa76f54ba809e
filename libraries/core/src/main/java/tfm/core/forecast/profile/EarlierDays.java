package tfm.core.forecast.profile;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.history.Origin;

/** The frames at the same time of day before one step of an origin, newest first. Holidays say nothing of later days. */
final class EarlierDays {
    private static final int WORKDAYS = 10;
    private static final int OTHER_DAYS = 5;
    private static final int SAME_WEEKDAYS = 4;
    private static final int ALL_DAYS = 14;
    private static final float DECAY = 0.9f;
    private static final float WEEKLY_DECAY = 0.7f;

    private final Origin origin;
    private final Calendar calendar;
    private final Pooling pooling;
    private final Instant time;
    private final long day;
    private final int kind;
    private final long farthest;
    private final List<float[]> alike;

    /** It reads so many days that lie before the origin, however far ahead the step is. */
    EarlierDays(Origin origin, int step, int daysBack, Calendar calendar, Pooling pooling) {
        this.origin = origin;
        this.calendar = calendar;
        this.pooling = pooling;
        time = origin.time(step);
        day = calendar.day(time);
        kind = calendar.kind(day);
        farthest =
                daysBack + Math.max(0, step) * origin.history().grid().period().toMillis() / Calendar.DAY;
        alike = ordinary(kind == Week.WORKDAY ? WORKDAYS : OTHER_DAYS, other -> calendar.kind(other) == kind);
    }

    /** How many days of the same kind have a frame. */
    int alike() {
        return alike.size();
    }

    /** Of the days of the same kind, or of all if they go {@linkplain Week#together together}. Where those have no reading, it is of the weekend's other day, and then of any day. */
    float[] mean() {
        Supplier<float[]> own = () -> pooling.mean(alike, DECAY);
        float[] mean = calendar.week().together() ? Pooling.orElse(ofAllKinds(), own) : own.get();
        if (kind != Week.WORKDAY) {
            Pooling.orElse(
                    mean,
                    () -> pooling.mean(ordinary(OTHER_DAYS, other -> calendar.kind(other) != Week.WORKDAY), DECAY));
        }
        Pooling.orElse(mean, () -> pooling.mean(ordinary(OTHER_DAYS, other -> true), DECAY));
        return Pooling.orElse(mean, () -> pooling.mean(frames(OTHER_DAYS, calendar::isHoliday), DECAY));
    }

    float[] median() {
        return pooling.median(alike);
    }

    /** The median, the last day of the same kind, the mean of the same weekday, and the mean of all days. */
    List<float[]> alternatives() {
        return List.of(
                median(),
                pooling.mean(alike.subList(0, Math.min(1, alike.size())), 1),
                pooling.mean(
                        ordinary(SAME_WEEKDAYS, other -> (day - other) % 7 == 0 && calendar.kind(other) == kind),
                        WEEKLY_DECAY),
                pooling.mean(ordinary(ALL_DAYS, other -> true), DECAY));
    }

    /** Of the last days of any kind, each moved by how this kind has differed from its own. */
    private float[] ofAllKinds() {
        List<List<float[]>> byKind =
                Stream.<List<float[]>>generate(ArrayList::new).limit(Week.KINDS).toList();
        List<Map.Entry<Integer, float[]>> days = new ArrayList<>();
        for (int back = 1; back <= farthest; back++) {
            float[] frame = calendar.isHoliday(day - back) ? null : frame(back);
            if (frame != null) {
                int own = calendar.kind(day - back);
                byKind.get(own).add(frame);
                days.add(Map.entry(own, frame));
            }
        }
        List<float[]> usual = byKind.stream().map(own -> pooling.mean(own, 1)).toList();
        return pooling.mean(
                days.stream()
                        .limit(ALL_DAYS)
                        .map(one -> Pooling.moved(one.getValue(), usual.get(one.getKey()), usual.get(kind)))
                        .toList(),
                DECAY * DECAY);
    }

    private List<float[]> ordinary(int most, LongPredicate wanted) {
        return frames(most, other -> wanted.test(other) && !calendar.isHoliday(other));
    }

    private List<float[]> frames(int most, LongPredicate wanted) {
        List<float[]> frames = new ArrayList<>(most);
        for (int back = 1; back <= farthest && frames.size() < most; back++) {
            float[] frame = wanted.test(day - back) ? frame(back) : null;
            if (frame != null) {
                frames.add(frame);
            }
        }
        return frames;
    }

    private float @Nullable [] frame(int daysBack) {
        return origin.past(origin.history().grid().slot(calendar.before(time, daysBack)));
    }
}
