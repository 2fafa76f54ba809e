package tfm.io.table;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;

/**
 * Splits text into rows of cells.
 *
 * @param separator a space stands for any run of spaces and tabs
 * @param loose whether spaces may stand around quotes, which takes a slower parser
 */
record Splitter(char separator, boolean loose) {
    private static final String CANDIDATES = "\t;|, ";
    private static final int JUDGED_LINES = 60;
    private static final int JUDGED_CHARS = 100_000;
    private static final int LONGEST_CELL = 1 << 20;
    private static final Pattern UNSPLIT = Pattern.compile("(?s).*[\t;|,].*|[-+.\\deE]+( +[-+.\\deE]+)+");

    /** A row's cells, and the line that it stands on. */
    record Line(long number, List<String> cells) {
        long filled() {
            return cells.stream().filter(cell -> !cell.isEmpty()).count();
        }
    }

    /** The separator that leaves the fewest cells which look as if they should be split again. */
    static Splitter detect(String sample, Format format) {
        List<String> lines = sample.lines()
                .skip(Objects.requireNonNullElse(format.settings().skip(), 0))
                .filter(line -> !line.isBlank() && !Preamble.isMarked(line))
                .limit(JUDGED_LINES)
                .map(line -> line.substring(0, Math.min(line.length(), JUDGED_CHARS)))
                .map(line -> line.replaceFirst("\\{'.*}$", "{}"))
                .toList();
        char best = ',';
        double bestScore = -1;
        for (char candidate : format.settings()
                .separatorChar()
                .map(String::valueOf)
                .orElse(CANDIDATES)
                .toCharArray()) {
            double score = format.settings().separator() != null
                    ? 1
                    : of(candidate, sample).score(lines);
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return of(best, sample);
    }

    /** The most common length, and of equally common ones the later. */
    static int usualWidth(List<Line> lines) {
        Map<Integer, Integer> counts = new HashMap<>();
        int usual = 0;
        for (Line line : lines) {
            int count = counts.merge(line.cells.size(), 1, Integer::sum);
            usual = count >= counts.getOrDefault(usual, 0) ? line.cells.size() : usual;
        }
        return usual;
    }

    String describe() {
        return switch (separator) {
                    case ',' -> "comma";
                    case ';' -> "semicolon";
                    case '\t' -> "tab";
                    case ' ' -> "space";
                    default -> "'" + separator + "'";
                }
                + "-separated";
    }

    /** Hands over each line, until the visitor returns false. A blank line has one empty cell. */
    void scan(Reader text, Predicate<Line> visitor) throws IOException {
        try (CsvReader<Line> csv = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .skipEmptyLines(false)
                .trimWhitespacesAroundQuotes(loose)
                .allowExtraCharsAfterClosingQuote(!loose)
                .maxBufferSize(LONGEST_CELL)
                .build(new Collector(separator == ' '), separator == ' ' ? withoutTabs(text) : text)) {
            for (Line line : csv) {
                if (!visitor.test(line)) {
                    return;
                }
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (CsvParseException e) {
            throw e.getCause() instanceof InputException cause
                    ? cause
                    : new InputException(
                            "not valid CSV: "
                                    + String.valueOf(Objects.requireNonNullElse(e.getCause(), e)
                                                    .getMessage())
                                            .lines()
                                            .findFirst()
                                            .orElse(""),
                            e);
        }
    }

    private static Splitter of(char separator, String sample) {
        return new Splitter(
                separator,
                separator > ' ' && (sample.contains(separator + " \"") || sample.contains("\" " + separator)));
    }

    /** The share of clean cells, or -1 if this separator splits nothing. */
    private double score(List<String> texts) {
        List<Line> lines = new ArrayList<>();
        for (String text : texts) {
            try {
                scan(new StringReader(text), lines::add);
            } catch (IOException | InputException e) {
                lines.add(new Line(0, List.of(text)));
            }
        }
        int width = usualWidth(lines);
        return width < 2
                ? -1
                : lines.stream()
                        .filter(line -> line.cells.size() == width)
                        .flatMap(line -> line.cells.stream().limit(200))
                        .mapToInt(cell -> !UNSPLIT.matcher(cell).matches()
                                        || Cells.isDate(cell)
                                        || (Cells.isNumber(cell) && !cell.contains(" "))
                                ? 1
                                : 0)
                        .average()
                        .orElse(0);
    }

    private static Reader withoutTabs(Reader text) {
        return new FilterReader(text) {
            @Override
            public int read(char[] buffer, int from, int length) throws IOException {
                int count = super.read(buffer, from, length);
                for (int i = from; i < from + count; i++) {
                    buffer[i] = buffer[i] == '\t' ? ' ' : buffer[i];
                }
                return count;
            }
        };
    }

    /** Refuses a row as soon as it is too long. */
    private static final class Collector extends AbstractBaseCsvCallbackHandler<Line> {
        private final boolean spaced;
        private List<String> cells = new ArrayList<>();

        Collector(boolean spaced) {
            this.spaced = spaced;
        }

        @Override
        protected void handleBegin(long line) {
            cells = new ArrayList<>(cells.size());
        }

        @Override
        protected void handleField(int index, char[] buffer, int from, int length, boolean quoted) {
            String cell = Cells.stripped(new String(buffer, from, length));
            if (quoted && (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)) {
                throw error("a quote is not closed on this line");
            } else if (cells.size() == Table.MOST_CELLS) {
                throw error("the row has more than the limit of " + StreamDefinition.MAX_VALUES + " values");
            }
            if (!quoted && (inDictionary() || (spaced && continuesTime(cell)))) {
                cells.set(cells.size() - 1, cells.get(cells.size() - 1) + " " + cell);
            } else if (!spaced || quoted || !cell.isEmpty()) {
                cells.add(cell);
            }
        }

        @Override
        protected Line buildRecord() {
            return new Line(getStartingLineNumber(), cells.isEmpty() ? List.of("") : cells);
        }

        /** NetworkX writes an edge's attributes as a Python dictionary, without quotes around it. */
        private boolean inDictionary() {
            return cells.size() == 3
                    && cells.get(2).startsWith("{'")
                    && !cells.get(2).endsWith("}");
        }

        /** Between spaces, a date and its time of day are one cell, and so are their names. */
        private boolean continuesTime(String cell) {
            boolean follows = !cells.isEmpty()
                    && (cell.indexOf(':') > 0 || cell.equalsIgnoreCase("am") || cell.equalsIgnoreCase("pm"));
            return follows
                    ? Cells.isDate(cells.get(cells.size() - 1))
                    : cell.equalsIgnoreCase("time")
                            && !cells.isEmpty()
                            && cells.get(cells.size() - 1).equalsIgnoreCase("date");
        }

        private InputException error(String problem) {
            return new InputException("line " + getStartingLineNumber() + ": " + problem);
        }
    }
}
