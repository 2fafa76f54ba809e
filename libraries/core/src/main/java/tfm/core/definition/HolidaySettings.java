package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** The days that are forecast like a day of rest, and left out of later days' profiles. */
public record HolidaySettings(
        @Setting(help = "A table with a date in each row. `holidays: FILE` is short for it.", shorthand = true)
        @Nullable
        String file,

        @Setting(
                help = "Local dates, such as `2019-01-01`. `holidays: [DATE, ...]` is short for them.",
                shorthand = true)
        @Nullable
        List<LocalDate> dates,

        @Setting(help = "The public holidays of a country, by its ISO 3166 code, such as `US`.") @Nullable
        String country,

        @Setting(help = "Adds those of a region of that country, such as `WA`.") @Nullable
        String region) {

    public HolidaySettings {
        check(region == null || country != null, "region", "needs a country");
        dates = dates == null ? null : dates.stream().distinct().sorted().toList();
    }

    /** These dates alone. That is how the catalog and model files hold them, so that they need no file and no calendar. */
    public static HolidaySettings of(Collection<LocalDate> dates) {
        return new HolidaySettings(null, List.copyOf(dates), null, null);
    }

    /** Refuses a file or a country that has not been looked up. */
    public List<LocalDate> requireDates() {
        if (file != null || country != null) {
            throw new InputException(
                    "holidays names a file or a country, which only the tfm command looks up; list the dates, as in 'holidays: [2019-01-01]'");
        }
        return Objects.requireNonNullElse(dates, List.of());
    }
}
