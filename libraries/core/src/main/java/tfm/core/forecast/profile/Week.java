package tfm.core.forecast.profile;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which weekdays are alike. A day is a workday, the weekend's other day, or a day of rest, which holidays are too.
 *
 * @param weekend such as Saturday, from 1 for Monday to 7; 0 if all days are alike
 * @param rest such as Sunday, likewise
 * @param together whether all kinds of day rise and fall together, so that a weekend's profile learns from the workdays before it
 */
public record Week(int weekend, int rest, boolean together) {
    public static final Week USUAL = new Week(6, 7);

    public static final int KINDS = 3;
    static final int WORKDAY = 0;

    public Week(int weekend, int rest) {
        this(weekend, rest, false);
    }

    /** The usual week first, then one without a weekend, and then each two days in a row in both orders. */
    public static List<Week> all() {
        return Stream.concat(
                        Stream.of(USUAL, new Week(0, 0)),
                        IntStream.rangeClosed(1, 7)
                                .boxed()
                                .flatMap(day -> Stream.of(new Week(day, day % 7 + 1), new Week(day % 7 + 1, day))))
                .distinct()
                .toList();
    }

    int kind(int weekday, boolean holiday) {
        return weekday == rest || (holiday && rest != 0) ? 2 : weekday == weekend ? 1 : WORKDAY;
    }
}
