package tfm.io.domain;

import de.focus_shift.jollyday.core.CalendarHierarchy;
import de.focus_shift.jollyday.core.Holiday;
import de.focus_shift.jollyday.core.HolidayManager;
import de.focus_shift.jollyday.core.HolidayType;
import de.focus_shift.jollyday.core.ManagerParameters;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.HolidaySettings;
import tfm.core.definition.StreamDefinition;
import tfm.io.file.InputFiles;
import tfm.io.frames.DateList;
import tfm.io.table.Format;
import tfm.io.table.Tables;

/** Looks up the file and the country that a definition's {@code holidays} names. */
final class Holidays {
    /** Fixed, so that defining a stream again changes nothing. */
    private static final int FIRST_YEAR = 1990;

    private static final int LAST_YEAR = 2060;

    private Holidays() {}

    /** The definition at this path, with its holidays as dates. */
    static StreamDefinition lookedUp(Path path, StreamDefinition definition) {
        HolidaySettings holidays = definition.holidays();
        if (holidays == null) {
            return definition;
        }
        List<LocalDate> dates = new ArrayList<>(Objects.requireNonNullElse(holidays.dates(), List.of()));
        if (holidays.file() != null) {
            Path file = InputFiles.beside(path, holidays.file());
            dates.addAll(InputFiles.blame(file, () -> DateList.read(Tables.open(file, Format.NONE, 0))));
        }
        String country = holidays.country();
        if (country != null) {
            dates.addAll(InputFiles.blame(path, () -> publicHolidays(country, holidays.region())));
        }
        return definition.with(HolidaySettings.of(dates));
    }

    private static List<LocalDate> publicHolidays(String country, @Nullable String region) {
        HolidayManager calendar = HolidayManager.getInstance(
                ManagerParameters.create(known("country", country, HolidayManager.getSupportedCalendarCodes())));
        CalendarHierarchy regions = calendar.getCalendarHierarchy();
        String[] within = region == null
                ? new String[0]
                : new String[] {known("region", region, regions.getChildren().keySet())};
        return IntStream.rangeClosed(FIRST_YEAR, LAST_YEAR)
                .boxed()
                .flatMap(year -> calendar.getHolidays(Year.of(year), within).stream())
                .filter(holiday -> holiday.getType() != HolidayType.OBSERVANCE)
                .map(Holiday::getDate)
                .toList();
    }

    /** The library takes an unknown region for none, which would lose its holidays without a word. */
    private static String known(String key, String code, Set<String> codes) {
        return codes.stream()
                .filter(code::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "holidays.%s is '%s', but the known ones are %s; a file or a list of dates works anywhere"
                                .formatted(
                                        key,
                                        code,
                                        codes.stream()
                                                .map(one -> one.toUpperCase(Locale.ROOT))
                                                .sorted()
                                                .toList())));
    }
}
