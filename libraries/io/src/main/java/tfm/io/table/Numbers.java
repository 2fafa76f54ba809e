package tfm.io.table;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads a table's numbers. Most show their decimal mark, but 1,234 and 1.234 can each be read in two ways.
 *
 * @param semicolons whether those separate the cells, as they do where a point groups thousands
 */
record Numbers(Mark mark, boolean semicolons, Format format) {
    /** For the formats whose cells have types. A number that is stored as text must show its own mark. */
    static final Numbers TYPED = new Numbers(Mark.OPEN, false, Format.NONE);

    private static final int LONGEST = 400;
    private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");

    /** The decimal mark. While it is open, each number must show its own. */
    enum Mark {
        POINT('.', ','),
        COMMA(',', '.'),
        OPEN('?', '?');

        private final char decimal;
        private final Pattern form;
        private final Pattern grouping;

        Mark(char decimal, char thousands) {
            this.decimal = decimal;
            String groups = "[" + thousands + " '\u00a0\u202f\u2019]";
            grouping = Pattern.compile(groups);
            form = Pattern.compile("[+\u2212-]?((\\d+|[1-9]\\d{0,2}(%s\\d{3})+)([%s]\\d*)?|[%2$s]\\d+)([eE][+-]?\\d+)?"
                    .formatted(groups, decimal));
        }

        boolean fits(String cell) {
            return cell.length() <= LONGEST && form.matcher(cell).matches();
        }

        double parse(String cell) {
            return Double.parseDouble(
                    grouping.matcher(cell).replaceAll("").replace(decimal, '.').replace('\u2212', '-'));
        }
    }

    /** From the cells that can be read in only one way. A first row may be a header, whose ids say nothing. */
    static Numbers detect(List<List<String>> head, char separator, Format format) {
        List<List<String>> rows = head.subList(head.size() > 1 ? 1 : 0, head.size());
        ToLongFunction<Predicate<String>> count =
                test -> rows.stream().flatMap(List::stream).filter(test).count();
        long points = count.applyAsLong(cell -> cell.contains(".") && Mark.POINT.fits(cell) && !Mark.COMMA.fits(cell));
        long commas = count.applyAsLong(cell -> cell.contains(",") && Mark.COMMA.fits(cell) && !Mark.POINT.fits(cell));
        String given = format.settings().decimal();
        Mark mark = Mark.OPEN;
        if (given != null) {
            mark = given.matches("point|\\.") ? Mark.POINT : Mark.COMMA;
        } else if (points + commas > 0) {
            mark = commas > points ? Mark.COMMA : Mark.POINT;
        } else if (separator == ';' && count.applyAsLong(cell -> cell.contains(",") && Mark.COMMA.fits(cell)) > 0) {
            mark = Mark.COMMA;
        } else if (separator == ';' && hasFixedPoints(rows)) {
            mark = Mark.POINT;
        }
        return new Numbers(mark, separator == ';', format);
    }

    static boolean isNumber(String cell) {
        return isPlain(cell, '.')
                || Mark.POINT.fits(cell)
                || Mark.COMMA.fits(cell)
                || INFINITY.matcher(cell).matches();
    }

    /** NaN for a missing value. */
    double parse(Row row, int column) {
        String cell = row.get(column);
        if (isPlain(cell, mark == Mark.OPEN && !semicolons ? '.' : mark.decimal)) {
            return NumberInput.parseDouble(mark == Mark.COMMA ? cell.replace(',', '.') : cell, true);
        } else if (Cells.isMissing(cell)) {
            return Double.NaN;
        } else if (INFINITY.matcher(cell).matches()) {
            return cell.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        double[] readings = Stream.of(Mark.POINT, Mark.COMMA)
                .filter(one -> (mark == Mark.OPEN || mark == one) && one.fits(cell))
                .mapToDouble(one -> one.parse(cell))
                .distinct()
                .toArray();
        String subject = Cells.shown(cell) + " in column " + (column + 1);
        if (readings.length == 0) {
            throw row.error(subject + " is not a number"
                    + (isNumber(cell)
                            ? " with the table's decimal " + mark.name().toLowerCase(Locale.ROOT)
                            : ""));
        } else if (readings.length > 1) {
            throw format.doubt(subject + " could be " + readings[0] + " or " + readings[1], "decimal", "point", "comma")
                    .in(row.place());
        }
        return readings[0];
    }

    /** Three decimals throughout a column are a format. Beside whole numbers they may be thousands. */
    private static boolean hasFixedPoints(List<List<String>> rows) {
        Function<Predicate<String>, Set<Integer>> columns = test -> rows.stream()
                .flatMap(row -> IntStream.range(0, row.size())
                        .filter(column -> test.test(row.get(column)))
                        .boxed())
                .collect(Collectors.toSet());
        Set<Integer> pointed = columns.apply(cell -> cell.contains(".") && Mark.POINT.fits(cell));
        return !pointed.isEmpty() && Collections.disjoint(pointed, columns.apply(Cells::isInteger));
    }

    /** Digits with a sign and a mark at most. This is nearly every cell, and far faster than a pattern. */
    private static boolean isPlain(String cell, char decimal) {
        int digits = 0;
        int marks = 0;
        for (int i = cell.startsWith("-") ? 1 : 0; i < cell.length(); i++) {
            char next = cell.charAt(i);
            if (next >= '0' && next <= '9') {
                digits++;
            } else if (next != decimal || decimal == Mark.OPEN.decimal || marks++ > 0) {
                return false;
            }
        }
        return digits > 0;
    }
}
