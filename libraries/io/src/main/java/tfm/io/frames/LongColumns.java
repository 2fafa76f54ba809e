package tfm.io.frames;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tfm.core.InputException;
import tfm.core.domain.Layout;
import tfm.io.table.Cells;

/**
 * Where a table with a row for each reading has its parts.
 *
 * @param channel the column of the channel's number, or -1
 * @param values one column, or one for each channel
 */
record LongColumns(int element, int channel, int[] values) {
    private static final Pattern ID_NAMES = Pattern.compile(
            "(sensor|element|detector|station|node|region|roi|edge|link|site|location|variable|parcel)(id|name|no|number)?|id|name");
    private static final List<String> VALUE_NAMES = List.of("value", "val", "reading");

    /** Empty if the table is wide. */
    static Optional<LongColumns> find(TableSample survey, TimeColumn time) {
        List<Integer> others = new ArrayList<>(survey.columns()
                .filter(column -> !time.holds(column) && !survey.isVoid(column) && !survey.isIndex(column))
                .boxed()
                .toList());
        Optional<Integer> element = element(survey, time, others);
        element.ifPresent(others::remove);
        return element.map(ids -> {
            Integer channel = others.stream()
                    .filter(column -> survey.isNamed(column, "channel"::equals))
                    .findFirst()
                    .orElse(-1);
            others.remove(channel);
            return new LongColumns(ids, channel, values(survey, time.hasHeader(), others, channel));
        });
    }

    private static Optional<Integer> element(TableSample survey, TimeColumn time, List<Integer> others) {
        Columns expected = survey.expected();
        String given = survey.settings().elementColumn();
        if (given != null) {
            return Optional.of(survey.column("elementColumn", given));
        }
        boolean listsIds =
                time.hasHeader() && others.stream().map(survey.first()::get).anyMatch(expected.flat()::isElement);
        return others.size() < 2 || listsIds ? Optional.empty() : guessElement(survey, time, others);
    }

    private static Optional<Integer> guessElement(TableSample survey, TimeColumn time, List<Integer> others) {
        Columns expected = survey.expected();
        boolean repeats = time.repeats();
        boolean narrow = others.size() == 2;
        boolean fitsWide = others.size() == expected.values();
        Stream<IntPredicate> rules = Stream.of(
                column -> survey.isNamed(column, ID_NAMES.asMatchPredicate()),
                column -> (repeats || !fitsWide)
                        && (narrow || time.hasHeader())
                        && (expected.named() || repeats || narrow)
                        && survey.all(column, expected::isElement),
                column -> (repeats || narrow) && survey.most(column, Cells::isWord),
                column -> repeats && narrow && !fitsWide && survey.all(column, Cells::isInteger));
        return rules.flatMap(rule -> others.stream().filter(rule::test)).findFirst();
    }

    private static int[] values(TableSample survey, boolean header, List<Integer> others, int channel) {
        String feature = survey.settings().feature();
        if (feature != null) {
            return new int[] {survey.column("feature", feature)};
        }
        List<Integer> numeric = others.stream()
                .filter(column -> !survey.most(column, Cells::isWord))
                .toList();
        List<Integer> named = numeric.stream()
                .filter(column -> survey.isNamed(column, VALUE_NAMES::contains))
                .toList();
        Layout layout = survey.expected().layout();
        int wanted = layout == null || channel >= 0 ? 1 : layout.channels();
        List<Integer> chosen = named.size() == wanted ? named : numeric;
        if (chosen.size() == wanted) {
            return chosen.stream().mapToInt(Integer::intValue).toArray();
        } else if (chosen.size() < wanted) {
            throw new InputException("the table has a row for each reading, with " + chosen.size()
                    + " columns of values, but needs " + wanted);
        }
        List<String> names = chosen.stream()
                .limit(6)
                .map(column -> header ? survey.first().get(column) : Integer.toString(column + 1))
                .toList();
        throw survey.format()
                .doubt(
                        "the table has a row for each reading, and " + chosen.size() + " columns could hold its value",
                        "feature",
                        names.toArray(String[]::new));
    }
}
