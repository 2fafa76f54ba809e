package tfm.core.history;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.ClockPeriods;

/**
 * The values of one covariate.
 *
 * @param times ascending, in epoch milliseconds
 * @param values NaN where it is said to be unknown
 */
public record Timeline(long[] times, float[] values) {

    /** A day is so short when the clocks go forward. */
    private static final long SHORTEST_DAY = Duration.ofHours(23).toMillis();

    /**
     * The time that a frame stands for, in epoch milliseconds.
     *
     * @param jitter a value that comes so much before its start or its end counts as coming then
     */
    public record Span(long start, long end, long jitter) {
        /** Frames at the clock's round times have hardly any jitter. A grid of days is an hour off them once the clocks have changed. */
        public static Span of(Instant start, ClockPeriods clock) {
            long period = clock.period().toMillis();
            Instant round = clock.start(start.plusMillis(period / 2));
            Duration off = Duration.between(round, start).abs();
            return off.isZero() || (clock.period().toDays() > 0 && off.equals(Duration.ofHours(1)))
                    ? new Span(round.toEpochMilli(), clock.end(round).toEpochMilli(), period / 240)
                    : new Span(start.toEpochMilli(), start.toEpochMilli() + period, period / 12);
        }
    }

    /** The value of the first layer that knows one, or NaN. */
    public static float first(List<Timeline> layers, Span span, @Nullable Duration holds, ZoneId zone) {
        float number = Float.NaN;
        for (int layer = 0; layer < layers.size() && Float.isNaN(number); layer++) {
            number = layers.get(layer).during(span, holds, zone);
        }
        return number;
    }

    /** The mean of the values in a span, or else the last one before, while that holds. NaN if there is none. */
    public float during(Span span, @Nullable Duration holds, ZoneId zone) {
        long start = span.start();
        long jitter = span.jitter();
        int found = Arrays.binarySearch(times, start - jitter);
        int first = found < 0 ? -found - 1 : found;
        double sum = 0;
        int known = 0;
        int next = first;
        for (; next < times.length && times[next] < span.end() - jitter; next++) {
            sum += Float.isNaN(values[next]) ? 0 : values[next];
            known += Float.isNaN(values[next]) ? 0 : 1;
        }
        if (next > first) {
            return (float) (sum / known);
        }
        return first > 0 && start + jitter < end(first - 1, holds, zone) ? values[first - 1] : Float.NaN;
    }

    /** A value holds until the next. The last lasts as long as the one before it did, so that hourly values that stop do not pass for the next day's. */
    private long end(int index, @Nullable Duration holds, ZoneId zone) {
        long time = times[index];
        if (holds != null) {
            return time + holds.toMillis();
        }
        if (index + 1 < times.length) {
            return Long.MAX_VALUE;
        }
        long day =
                Instant.ofEpochMilli(time).atZone(zone).plusDays(1).toInstant().toEpochMilli();
        long alike = index == 0 ? day : 2 * time - times[index - 1];
        return alike - time >= SHORTEST_DAY ? Math.max(day, alike) : alike;
    }
}
