package tfm.io.table;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.InputException;

/**
 * What stands before a text's table, and how wide that is.
 *
 * @param start the line of its first row
 * @param titles how many rows were taken for titles
 * @param comment the cells of the last comment before it, without the number sign
 */
record Preamble(long start, int titles, int width, List<String> comment) {
    /** From the first lines. A title is told by its words and its shape, so that no row of data is ever taken for one. */
    static Preamble detect(List<Splitter.Line> lines, boolean spaced, boolean ragged, Format format) {
        int usual = width(lines, format);
        List<Splitter.Line> rows = lines.stream()
                .filter(line ->
                        line.filled() > 0 && (!isComment(line.cells(), usual) || isNumberedHeader(line, usual, spaced)))
                .toList();
        if (rows.isEmpty()) {
            throw new InputException("the file holds no rows");
        }
        boolean headed = rows.stream()
                .filter(line -> line.cells().size() == usual && 2 * line.filled() > usual)
                .findFirst()
                .filter(Preamble::isAllWords)
                .isPresent();
        // A spreadsheet's table may start in any column.
        int margin = rows.stream()
                .mapToInt(line ->
                        (int) line.cells().stream().takeWhile(String::isEmpty).count())
                .min()
                .orElseThrow();
        int titles = 0;
        while (format.settings().skip() == null
                && titles < rows.size() - 1
                && isTitle(rows.get(titles), margin, usual, headed && !ragged)) {
            titles++;
        }
        Splitter.Line first = rows.get(titles);
        List<String> comment = lines.stream()
                .filter(line ->
                        line.number() < first.number() && line.cells().get(0).startsWith("#"))
                .reduce((earlier, later) -> later)
                .map(line -> uncommented(line.cells(), spaced))
                .orElse(List.of());
        boolean shortHeader = !ragged
                && first.cells().size() == usual - 1
                && lacksACell(first, rows.subList(titles + 1, rows.size()));
        return new Preamble(
                first.number(), titles, shortHeader ? usual : first.cells().size(), comment);
    }

    /** Where rows end early, the table is as wide as its header and its whole rows. */
    private static int width(List<Splitter.Line> lines, Format format) {
        List<Splitter.Line> plain = lines.stream()
                .filter(line -> line.filled() > 0 && !isMarked(line.cells().get(0)))
                .toList();
        int common = Splitter.usualWidth(plain);
        return IntStream.range(0, plain.size())
                .filter(i -> isAllWords(plain.get(i)) && plain.get(i).filled() > common)
                .filter(i -> format.settings().shortRows() != null
                        || plain.stream()
                                .skip(i + 1L)
                                .anyMatch(line -> line.cells().size()
                                                == plain.get(i).cells().size()
                                        && !isAllWords(line)))
                .map(i -> plain.get(i).cells().size())
                .findFirst()
                .orElse(common);
    }

    /** R leaves out the name of its column of row names, and some programs end only the data in a separator. */
    private static boolean lacksACell(Splitter.Line header, List<Splitter.Line> body) {
        return endsEmpty(body) ? !body.isEmpty() : isAllWords(header) && hasRowNames(body);
    }

    /** A row as wide as the table that starts with #DIV/0! or the id #7 is data: dropping it would shift the rest. */
    static boolean isComment(List<String> cells, int width) {
        String first = cells.get(0);
        return isMarked(first)
                && (cells.size() != width
                        || first.matches(width == 1 ? "(?s)[#%]+(\\s.*)?" : "(?s)#+(\\s.*)?|%+")
                        || (width > 1
                                && !first.matches("#[A-Z/0]+[!?]?")
                                && cells.stream().skip(1).allMatch(String::isEmpty)));
    }

    /** Whether it begins as a comment does, in a shell or in MATLAB. */
    static boolean isMarked(String cell) {
        return cell.startsWith("#") || cell.startsWith("%");
    }

    /** The width without the last columns that some whole row shows to be empty, and that no row fills. */
    static int usedWidth(List<Splitter.Line> rows, int width) {
        List<List<String>> body =
                rows.stream().skip(1).map(Splitter.Line::cells).toList();
        return body.stream().noneMatch(cells -> cells.size() == width)
                ? width
                : 1
                        + body.stream()
                                .flatMapToInt(cells -> IntStream.range(0, cells.size())
                                        .filter(column -> !cells.get(column).isEmpty()))
                                .max()
                                .orElse(width - 1);
    }

    static boolean endsEmpty(List<Splitter.Line> lines) {
        return lines.stream()
                .allMatch(line -> line.cells().get(line.cells().size() - 1).isEmpty());
    }

    /** The number sign is also a name for a column of row numbers. */
    private static boolean isNumberedHeader(Splitter.Line line, int width, boolean spaced) {
        return !spaced
                && line.cells().get(0).equals("#")
                && line.cells().size() == width
                && line.filled() == width
                && width > 1;
    }

    private static boolean isTitle(Splitter.Line line, int margin, int usual, boolean headed) {
        String first = line.cells().get(margin);
        if (!Cells.isWord(first) || Cells.isDate(first) || usual == 1) {
            return false;
        }
        return line.filled() == 1
                || (headed && (line.cells().size() != usual || 2 * line.filled() <= usual))
                || (line.cells().size() < usual && 2 * line.filled() < usual);
    }

    private static boolean isAllWords(Splitter.Line line) {
        return line.cells().stream()
                        .allMatch(cell ->
                                cell.isEmpty() || Cells.isInteger(cell) || (Cells.isWord(cell) && !Cells.isDate(cell)))
                && (line.cells().stream().noneMatch(Cells::isInteger)
                        || line.cells().size() > 3);
    }

    private static boolean hasRowNames(List<Splitter.Line> body) {
        return IntStream.range(0, body.size())
                .allMatch(i -> Cells.isWord(body.get(i).cells().get(0))
                        || body.get(i).cells().get(0).equals(Integer.toString(i + 1)));
    }

    private static List<String> uncommented(List<String> cells, boolean spaced) {
        String first = cells.get(0).replaceFirst("^#+\\s*", "");
        return Stream.concat(
                        spaced && first.isEmpty() ? Stream.empty() : Stream.of(first),
                        cells.stream().skip(1))
                .toList();
    }
}
