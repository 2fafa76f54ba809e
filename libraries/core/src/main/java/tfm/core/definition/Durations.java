package tfm.core.definition;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tfm.core.InputException;

/** Durations as users write them: {@code 720ms}, {@code 30s}, {@code 5m}, {@code 1h}, {@code 7d}, {@code 1mo}. */
public final class Durations {
    /** The mean month. A whole number of them stands for as many months of the calendar. */
    public static final Duration MONTH = ChronoUnit.MONTHS.getDuration();

    private static final Pattern FORM = Pattern.compile("(\\d{1,12}(?:\\.\\d{1,9})?) ?(ms|s|m|h|d|mo)");
    private static final List<String> UNITS = List.of("mo", "d", "h", "m", "s", "ms");
    private static final long[] MILLIS = {MONTH.toMillis(), 86_400_000, 3_600_000, 60_000, 1000, 1};
    private static final BigDecimal CENTURY = BigDecimal.valueOf(36_525 * MILLIS[1]);

    private Durations() {}

    public static Duration parse(String text) {
        Matcher form = FORM.matcher(text.strip());
        if (form.matches()) {
            BigDecimal unit = BigDecimal.valueOf(MILLIS[UNITS.indexOf(form.group(2))]);
            BigDecimal millis = new BigDecimal(form.group(1)).multiply(unit);
            if (millis.signum() > 0
                    && millis.compareTo(CENTURY) <= 0
                    && millis.stripTrailingZeros().scale() <= 0) {
                return Duration.ofMillis(millis.longValue());
            }
        }
        throw new InputException("'" + text + "' is not a positive duration such as 720ms, 30s, 5m, 1h, 7d or 1mo");
    }

    /** How many whole months it is, or 0. */
    public static long months(Duration duration) {
        return duration.toMillis() % MONTH.toMillis() == 0 ? duration.toMillis() / MONTH.toMillis() : 0;
    }

    /** In the largest unit that divides it. */
    public static String format(Duration duration) {
        int unit = 0;
        while (duration.toMillis() % MILLIS[unit] != 0) {
            unit++;
        }
        return duration.toMillis() / MILLIS[unit] + UNITS.get(unit);
    }
}
