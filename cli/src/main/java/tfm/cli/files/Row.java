package tfm.cli.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.domain.Layout;

/** A row of a text table, and the line of the file that it starts on. */
record Row(long line, List<String> cells) {
    private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null");
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern INFINITY = Pattern.compile("(?i)[+-]?inf(inity)?");
    private static final int SHOWN = 40;

    /** The rows of a CSV file or an array, without blank lines and comments. All have the same number of cells. */
    static List<Row> all(byte[] file) {
        List<Row> rows = ragged(file);
        Row first = rows.get(0);
        for (Row row : rows) {
            if (row.size() != first.size()) {
                throw row.error(row.size() + " cells, but line " + first.line + " has " + first.size());
            }
        }
        return rows;
    }

    /** The same for a table whose rows may differ in length. */
    static List<Row> ragged(byte[] file) {
        List<Row> rows = Npy.recognizes(file) ? ofArray(Npy.read(file)) : ofText(InputFiles.text(file));
        if (rows.isEmpty()) {
            throw new InputException("the file holds no rows");
        }
        Row first = rows.get(0);
        if (first.cells.stream().anyMatch(cell -> cell.contains(";") || cell.contains("\t"))) {
            throw first.error("the cells are separated by semicolons or tabs, but must be by commas");
        }
        return rows;
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches() || INFINITY.matcher(cell).matches();
    }

    static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    static boolean isWord(String cell) {
        return !isNumber(cell) && !isMissing(cell);
    }

    static boolean isInteger(String cell) {
        return cell.matches("-?\\d{1,18}");
    }

    int size() {
        return cells.size();
    }

    String get(int column) {
        return cells.get(column);
    }

    /** The column whose cell is the first of these names that the row has, or -1. */
    int columnNamed(List<String> names) {
        List<String> plain = cells.stream()
                .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[ _-]", ""))
                .toList();
        return names.stream()
                .mapToInt(plain::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    /** NaN for a missing value. */
    double number(int column) {
        String cell = get(column);
        if (NUMBER.matcher(cell).matches()) {
            return Double.parseDouble(cell);
        }
        if (isWord(cell)) {
            String shown = cell.length() > SHOWN ? cell.substring(0, SHOWN) + "..." : cell;
            throw error("'" + shown + "' in column " + (column + 1) + " is not a number");
        }
        return isMissing(cell)
                ? Double.NaN
                : cell.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    /** The cell as an id. Arrays and NumPy's text files write the id 3 as 3.0 or 3.000e+00. */
    String id(int column) {
        String cell = get(column);
        if (cell.isEmpty()) {
            throw error("column " + (column + 1) + " has no id");
        }
        boolean whole =
                cell.matches("\\d+\\.0+|\\d\\.\\d+[eE]\\+?\\d\\d?") && number(column) == Math.rint(number(column));
        return whole ? new BigDecimal(cell).toBigInteger().toString() : cell;
    }

    /** The position of the node whose id is in a column. */
    int node(int column, Layout nodes) {
        int node = nodes.indexOf(id(column));
        if (node < 0) {
            throw error("the node '" + get(column) + "' is not one of the " + nodes.size()
                    + " in domain.nodes, or else in the graph");
        }
        return node;
    }

    InputException error(String problem) {
        return new InputException("line " + line + ": " + problem);
    }

    private static List<Row> ofText(String text) {
        try (CsvReader<CsvRecord> csv = CsvReader.builder()
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(text)) {
            List<Row> rows = csv.stream()
                    .map(record -> new Row(
                            record.getStartingLineNumber(),
                            record.getFields().stream().map(String::strip).toList()))
                    .filter(row -> row.size() > 1 || !row.get(0).isEmpty())
                    .toList();
            int width = rows.stream()
                    .filter(row -> !row.get(0).startsWith("#"))
                    .mapToInt(Row::size)
                    .findFirst()
                    .orElse(0);
            return rows.stream().filter(row -> !row.isComment(width)).toList();
        } catch (IOException | CsvParseException e) {
            throw new InputException(
                    "not valid CSV: "
                            + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
                    e);
        }
    }

    /** A row as wide as the table that starts with #DIV/0! or the id #7 is data: dropping it would shift the rest. */
    private boolean isComment(int width) {
        return get(0).startsWith("#") && (size() != width || get(0).matches("(?s)#+(\\s.*)?"));
    }

    private static List<Row> ofArray(double[][] values) {
        return IntStream.range(0, values.length)
                .mapToObj(i -> new Row(
                        i + 1,
                        Arrays.stream(values[i]).mapToObj(Double::toString).toList()))
                .toList();
    }
}
