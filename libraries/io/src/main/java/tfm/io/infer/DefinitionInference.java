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
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.Durations;
import tfm.core.statistics.Medians;
import tfm.core.statistics.Moments;
import tfm.io.frames.Steps;

/** Works out a stream's period, missing values, seasons and scaling from its frames. */
public record DefinitionInference(
        FrameSample raw,
        @Nullable Duration givenPeriod,
        @Nullable ZoneId zone) {
    private static final Duration DAY = Duration.ofDays(1);
    private static final Duration WEEK = Duration.ofDays(7);
    private static final Duration YEAR = Duration.ofDays(365);
    private static final double[] FILL_VALUES = {
        -99_999, -32_768, -9999, -999.9, -999, -99.9, -99, 99_999, 65_535, 32_767, 9999, 999, -1, 0
    };
    /** Of the variance. A weaker cycle could be chance. */
    private static final double CLEAR_CYCLE = 0.15;

    private static final double CLEAR_WEEK = 0.02;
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
        List<Duration> seasons = seasons(new Cycles(frames, period), period);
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
        boolean recent = seasons.isEmpty()
                && Medians.upper(
                                Arrays.stream(frames.columns())
                                        .map(column -> Moments.of(FrameSample.readings(column)))
                                        .mapToDouble(level -> Math.abs(level.mean()) / level.deviation()),
                                Double.NaN)
                        > FAR_LEVEL;
        if (!recent
                && (raw.lowest() >= 0 || missing.contains((double) (float) raw.lowest()))
                && frames.readings().allMatch(value -> value >= 0)) {
            page.key("min", "0", "no reading is negative; one that is counts as missing, and outputs stay above");
            if (raw.whole()) {
                page.key("counts", "true", "every reading is a whole number, so forecasts will be too");
            }
        }
        if (seasons.contains(DAY) || seasons.contains(WEEK)) {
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
        forecast(page, seasons, recent);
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

    private void forecast(DefinitionDraft page, List<Duration> seasons, boolean recent) {
        int steps = Math.max(1, Math.min(12, raw.rows() / 40));
        page.key("forecast", "", "");
        // Without a season, the recent frames are all that a forecast has to go on.
        int context = Math.max(1, Math.min(seasons.isEmpty() ? 16 : 12, raw.rows() / 8));
        page.key("  context", Integer.toString(context), "how many recent frames the model sees");
        page.key("  horizon", Integer.toString(recent ? Math.min(4, steps) : steps), "how many steps are forecast");
        page.key(
                "  seasons",
                seasons.stream().map(Durations::format).toList().toString(),
                seasons.isEmpty()
                        ? "no daily, weekly or yearly cycle shows three times in the file"
                        : "the cycles that show at least three times in the file");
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

    private static List<Duration> seasons(Cycles cycles, Duration period) {
        ToDoubleFunction<Duration> steps = season -> (double) season.toMillis() / period.toMillis();
        return Stream.of(DAY, WEEK, Durations.months(period) > 0 ? Durations.MONTH.multipliedBy(12) : YEAR)
                .filter(season -> season.equals(WEEK)
                        ? period.compareTo(DAY) <= 0
                                && cycles.gain(steps.applyAsDouble(WEEK), 3 / 7.0, 4 / 7.0) > CLEAR_WEEK
                        : cycles.gain(steps.applyAsDouble(season), 0.5) > CLEAR_CYCLE)
                .toList();
    }

    /** A fill value lies at or past an end of the readings, is not most of them, and is reached by jumps far above the usual step. */
    private static boolean isFill(FrameSample frames, double value) {
        float fill = (float) value;
        long count = frames.readings().filter(reading -> reading == fill).count();
        if (count == 0
                || 2 * count > frames.readings().count()
                || frames.readings().anyMatch(reading -> value > 0 ? reading > fill : reading < fill)) {
            return false;
        }
        Function<Boolean, DoubleStream> steps = touching -> Arrays.stream(frames.columns())
                .flatMapToDouble(column -> IntStream.range(1, column.length)
                        .filter(row -> (column[row] == fill || column[row - 1] == fill) == touching)
                        .mapToDouble(row -> Math.abs(column[row] - column[row - 1]))
                        .filter(step -> step > 0));
        double usual = Medians.upper(steps.apply(false), Double.NaN);
        double jump = Medians.upper(steps.apply(true), Double.NaN);
        double gap = frames.readings()
                .filter(reading -> reading != fill)
                .map(reading -> Math.abs(reading - fill))
                .min()
                .orElse(0);
        return (Double.isNaN(jump) ? gap : jump) > 5 * usual;
    }
}
