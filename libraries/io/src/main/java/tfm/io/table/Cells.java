package tfm.io.table;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What a cell's text is, whatever its table's decimal mark. */
public final class Cells {
    private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "null", "none");
    private static final Pattern INTEGER = Pattern.compile("-?\\d{1,18}");
    private static final Pattern WHOLE = Pattern.compile("\\d{1,18}[.,]0{1,2}|\\d[.,]\\d{1,30}[eE]\\+?[01]?\\d");
    private static final Pattern DATE = Pattern.compile(
            "(19|20)\\d\\d(?:-(0[1-9]|1[0-2])|[- ]?Q[1-4])|\\d{1,4}([-/.])\\d{1,2}\\3\\d{1,4}([T ,_].*)?|\\d{8}[T _]\\d{2}:?\\d{2}.*|(\\d{1,2}[- ]\\p{Alpha}{3,9}[- ]|\\p{Alpha}{3,9} \\d{1,2},? )\\d{2,4}([ ,].*)?");
    private static final Pattern CLOCK =
            Pattern.compile("(?i)\\d{1,2}:\\d{2}(:\\d{2}([.,]\\d+)?)?( ?[ap]m|z|[+-][\\d:]+)?");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
    private static final Pattern SUM = Pattern.compile("(?i)(sum|(grand |sub)?totals?):?");
    private static final int SHOWN = 40;

    private Cells() {}

    /** Without the spaces around it, no-break ones included. */
    static String stripped(String cell) {
        String plain = cell.strip();
        return plain.isEmpty() || (plain.charAt(0) != '\u00a0' && plain.charAt(plain.length() - 1) != '\u00a0')
                ? plain
                : plain.replaceAll("^\\h+|(?<!\\h)\\h+$", "");
    }

    public static boolean isMissing(String cell) {
        return cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    public static boolean isNumber(String cell) {
        return Numbers.isNumber(cell);
    }

    public static boolean isWord(String cell) {
        return !isNumber(cell) && !isMissing(cell);
    }

    public static boolean isInteger(String cell) {
        return INTEGER.matcher(cell).matches();
    }

    /** Whether it looks like a date, with or without a time of day. It may be no valid one. */
    public static boolean isDate(String cell) {
        return DATE.matcher(cell).matches() && !isNumber(cell);
    }

    public static boolean isClock(String cell) {
        return CLOCK.matcher(cell).matches();
    }

    /** Whether it labels a spreadsheet's row of sums. */
    public static boolean isSum(String cell) {
        return SUM.matcher(cell).matches();
    }

    /** A column's name in lower case, with letters and digits alone. */
    public static String plain(String cell) {
        return PUNCTUATION.matcher(cell).replaceAll("").toLowerCase(Locale.ROOT);
    }

    /** NumPy writes the id 3 as 3.0 or 3.000e+00, and our own CSV has an apostrophe before an id such as =1+1. */
    public static String id(String cell) {
        if (WHOLE.matcher(cell).matches()) {
            BigDecimal number = new BigDecimal(cell.replace(',', '.')).stripTrailingZeros();
            return number.scale() <= 0 ? number.toPlainString() : cell;
        }
        return cell.length() > 1 && cell.charAt(0) == '\'' && "=+-@".indexOf(cell.charAt(1)) >= 0
                ? cell.substring(1)
                : cell;
    }

    /** Whether these are the names that pandas or R gives to columns that have none. */
    public static boolean arePositions(List<String> names) {
        return IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals(Integer.toString(i)))
                || IntStream.range(0, names.size()).allMatch(i -> names.get(i).equals("V" + (i + 1)));
    }

    /** In quotes and cut short, for a message. */
    public static String shown(String cell) {
        return "'" + (cell.length() > SHOWN ? cell.substring(0, SHOWN) + "..." : cell) + "'";
    }
}
