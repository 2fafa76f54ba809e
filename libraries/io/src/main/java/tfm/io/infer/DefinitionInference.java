package tfm.io.infer;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.statistics.Medians;
import tfm.core.statistics.Moments;
import tfm.io.frames.Steps;

/** Works out a stream's period, missing values and scaling from its frames. */
public record DefinitionInference(
        FrameSample raw,
        @Nullable Duration givenPeriod,
        @Nullable ZoneId zone) {
    private static final Duration DAY = Duration.ofDays(1);
    private static final double[] FILL_VALUES = {
        -99_999, -32_768, -9999, -999.9, -999, -99.9, -99, 99_999, 65_535, 32_767, 9999, 999, -1, 0
    };
    /** Of the variance. A weaker cycle could be chance. */
    private static final double CLEAR_CYCLE = 0.15;

    /** How many deviations a level must be from 0 to count as arbitrary, as a scanner's is. */
    private static final double FAR_LEVEL = 20;

    public void describe(DefinitionDraft page) {
        FrameSample frames = raw;
        List<Double> missing = new ArrayList<>();
        for (double value : FILL_VALUES) {
            if (isFill(frames, value)) {
                missing.add(value);
                frames = frames.without(value);
            }
        }
        Duration period = period(page, frames);
        Cycles cycles = new Cycles(frames, period);
        boolean cyclic = Stream.of(DAY, Duration.ofDays(365))
                .anyMatch(cycle -> cycles.gain((double) cycle.toMillis() / period.toMillis(), 0.5) > CLEAR_CYCLE);
        zone(page, period);
        String listed = missing.stream()
                .map(value -> BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
                .toList()
                .toString();
        if (missing.isEmpty()) {
            page.key("missingValues", listed, "values that mean \"no reading\", beside empty cells and NaN");
        } else {
            page.guess("missingValues", listed, "values jump to these and back, as they do when a sensor is down");
        }
        boolean recent = !cyclic
                && Medians.upper(
                                Arrays.stream(frames.columns())
                                        .map(column -> Moments.of(FrameSample.readings(column)))
                                        .mapToDouble(level -> Math.abs(level.mean()) / level.deviation()),
                                Double.NaN)
                        > FAR_LEVEL;
        if (!recent
                && (raw.lowest() >= 0 || missing.contains((double) (float) raw.lowest()))
                && frames.readings().allMatch(value -> value >= 0)) {
            String kind = raw.whole() ? "counts" : "nonnegative";
            page.key(
                    "assume",
                    kind,
                    "the readings are " + kind + ", so forecasts will be too, until a reading says otherwise");
        }
        if (!recent && period.compareTo(DAY) <= 0 && period.toMinutes() > 0) {
            page.key(
                    "# holidays",
                    "{country: US, region: WA}",
                    "or a file or list of dates; they are forecast like a day of rest");
        }
        page.key(
                "scaling",
                recent ? "recent" : "stream",
                recent
                        ? "levels dwarf the changes, as in raw fMRI, so each series brings its own"
                        : "all series share their levels; raw fMRI needs 'recent'");
        forecast(page, recent);
        page.key("# generate", "{}", "also draw new frames");
    }

    private void zone(DefinitionDraft page, Duration period) {
        if (zone == null
                && period.compareTo(DAY) >= 0
                && raw.times().stream().anyMatch(time -> !time.equals(time.truncatedTo(ChronoUnit.DAYS)))) {
            page.guess(
                    "zone",
                    "UTC",
                    "the days do not start at midnight in UTC; name their zone, so that steps follow its clock");
        } else {
            page.key(
                    "zone",
                    zone == null ? "UTC" : zone.getId(),
                    "of the seasons and of times without an offset, such as Europe/Berlin");
        }
    }

    private void forecast(DefinitionDraft page, boolean recent) {
        int steps = Math.max(1, Math.min(recent ? 4 : 12, raw.rows() / 40));
        page.key("forecast", "", "");
        page.key("  horizon", Integer.toString(steps), "how many steps are forecast");
        page.key("  seasons", "auto", "each fit chooses; or list the cycles, such as [1d, 7d]");
        boolean roomy = raw.rows() / 8 >= ForecastSettings.CONTEXTS.get(0);
        page.key(
                "  context",
                roomy ? "auto" : Integer.toString(Math.max(1, raw.rows() / 8)),
                "how many recent frames the model sees");
    }

    private Duration period(DefinitionDraft page, FrameSample frames) {
        Optional<Duration> known = Optional.ofNullable(givenPeriod).or(() -> Steps.usual(frames.times()));
        if (known.isPresent()) {
            page.key(
                    "period",
                    Durations.format(known.get()),
                    givenPeriod != null ? "the time between frames" : "the usual step between the file's times");
            return known.get();
        }
        Cycles cycles = new Cycles(frames, DAY);
        Duration daily = null;
        for (int minutes : new int[] {60, 30, 20, 15, 10, 5, 2, 1}) {
            double steps = DAY.toMinutes() / (double) minutes;
            if (daily == null
                    && cycles.gain(steps, 0.5) > CLEAR_CYCLE
                    && cycles.gain(steps, 0.25, 0.75, 0.9, 1.1) > 0) {
                daily = Duration.ofMinutes(minutes);
            }
        }
        Duration period = Objects.requireNonNullElse(daily, Duration.ofSeconds(1));
        page.guess(
                "period",
                Durations.format(period),
                daily == null
                        ? "a placeholder, since the file has no times; for fMRI it is the TR"
                        : "the file has no times, but repeats every " + DAY.dividedBy(daily)
                                + " rows, which is taken as a day");
        return period;
    }

    /** A fill value lies at or past an end of the readings, is not most of them, and is reached and left by jumps far above the usual step. */
    private static boolean isFill(FrameSample frames, double value) {
        float fill = (float) value;
        long count = frames.readings().filter(reading -> reading == fill).count();
        if (count == 0
                || 2 * count > frames.readings().count()
                || frames.readings().anyMatch(reading -> value > 0 ? reading > fill : reading < fill)) {
            return false;
        }
        BiFunction<Boolean, Boolean, Double> step = (from, to) -> Medians.upper(
                Arrays.stream(frames.columns())
                        .flatMapToDouble(column -> IntStream.range(1, column.length)
                                .filter(row -> (column[row - 1] == fill) == from && (column[row] == fill) == to)
                                .mapToDouble(row -> Math.abs(column[row] - column[row - 1]))
                                .filter(size -> size > 0)),
                Double.NaN);
        double gap = frames.readings()
                .filter(reading -> reading != fill)
                .map(reading -> Math.abs(reading - fill))
                .min()
                .orElse(0);
        double usual = step.apply(false, false);
        return DoubleStream.of(step.apply(false, true), step.apply(true, false))
                        .filter(Double::isFinite)
                        .min()
                        .orElse(gap)
                > 5 * usual;
    }
}
