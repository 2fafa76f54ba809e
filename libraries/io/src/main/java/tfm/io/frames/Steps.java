package tfm.io.frames;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;

/** The time between frames, as their times show it. */
public final class Steps {
    /** In milliseconds: the periods that people choose. */
    private static final long[] ROUND = LongStream.concat(
                    LongStream.of(1, 2, 5, 10, 15, 20, 30)
                            .flatMap(count -> LongStream.of(1000 * count, 60_000 * count)),
                    LongStream.of(1, 2, 3, 4, 6, 8, 12, 24, 168).map(hours -> 3_600_000 * hours))
            .toArray();

    private static final double DAY = Duration.ofDays(1).toMillis();

    private Steps() {}

    /** The usual step between distinct times, whatever their order, gaps and jitter. Empty if there are not two. */
    public static Optional<Duration> usual(List<Instant> times) {
        long[] sorted = times.stream()
                .mapToLong(Instant::toEpochMilli)
                .sorted()
                .distinct()
                .toArray();
        long[] steps = IntStream.range(1, sorted.length)
                .mapToLong(i -> sorted[i] - sorted[i - 1])
                .sorted()
                .toArray();
        if (steps.length == 0) {
            return Optional.empty();
        }
        // Gaps only lengthen steps, so a low quantile finds the single ones. Their mean takes the jitter out.
        long low = steps[(steps.length - 1) / 3];
        long[] single = Arrays.stream(steps)
                .filter(step -> 2 * step > low && 2 * step < 3 * low)
                .toArray();
        double mean = Arrays.stream(single).average().orElseThrow();
        long months = Math.round(mean / Durations.MONTH.toMillis());
        if (months > 0 && areMonths(single, months)) {
            return Optional.of(Durations.MONTH.multipliedBy(months));
        }
        boolean exact = 2 * Arrays.stream(single).filter(step -> step == low).count() > single.length;
        return Optional.of(
                exact ? Duration.ofMillis(low) : round(mean, 0.05).orElse(Duration.ofMillis(Math.round(mean))));
    }

    /** Months differ in their days, where steps of 30 days do not. Most years are alike too. */
    private static boolean areMonths(long[] steps, long months) {
        long[] days = Arrays.stream(steps)
                .map(step -> Math.round(step / DAY))
                .distinct()
                .toArray();
        return (days.length > 1 || months % 12 == 0)
                && Arrays.stream(days)
                        .allMatch(count ->
                                Math.abs(count - months * Durations.MONTH.toMillis() / DAY) < 3 && count % 364 != 0);
    }

    /** A round period within this share of so many milliseconds. */
    public static Optional<Duration> round(double millis, double share) {
        return Arrays.stream(ROUND)
                .filter(round -> Math.abs(round - millis) <= share * millis)
                .mapToObj(Duration::ofMillis)
                .findFirst();
    }

    /** Says so if the usual step is far from the stream's period. */
    public static Optional<String> mismatch(List<Instant> times, StreamDefinition definition) {
        Duration period = definition.period();
        return period == null || times.size() < 8
                ? Optional.empty()
                : usual(times)
                        .filter(step ->
                                Math.abs(Math.log((double) step.toMillis() / period.toMillis())) > Math.log(1.3))
                        .map(step -> "the rows are %s apart, but the period of %s is %s, so %s"
                                .formatted(
                                        Durations.format(step),
                                        definition.name(),
                                        Durations.format(period),
                                        step.compareTo(period) < 0
                                                ? "later rows replace earlier ones"
                                                : "the history has gaps"));
    }
}
