package tfm.core.definition;

import static tfm.core.definition.SettingException.check;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A number that is known ahead, such as the rain of a weather forecast. */
public record CovariateSettings(
        @Setting(
                help = "Its name in records and tables. A name alone is short for it.",
                required = true,
                shorthand = true)
        String name,

        @Setting(help = "With `true`, an element can have its own value, named as in `works:st15`.", fallback = "false")
        boolean perElement,

        @Setting(
                help =
                        "How long a value lasts if no other follows. Default: as long as the one before it, and a day at most.")
        @Nullable
        Duration holds) {

    /** Each one widens the network. */
    private static final int MOST = 32;

    public CovariateSettings {
        check(
                name.matches("[^:\\p{Cntrl}]{1,100}") && name.equals(name.strip()),
                "name",
                "is '" + name + "', but takes up to 100 characters, and no colon");
    }

    static void checkAll(List<CovariateSettings> all) {
        check(all.size() <= MOST, "covariates", "lists " + all.size() + ", but the most is " + MOST);
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        all.forEach(one -> check(names.add(one.name), "covariates", "lists '" + one.name + "' twice"));
    }
}
