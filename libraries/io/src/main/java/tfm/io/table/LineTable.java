package tfm.io.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import tfm.core.InputException;

/** A table in text. Its dialect is worked out from the start of the file. */
final class LineTable implements Table {
    private static final int SAMPLE_BYTES = 1 << 20;
    private static final int HEAD_ROWS = 1000;
    private static final int HEAD_CELLS = 50_000;
    private static final int LEAST_HEAD_ROWS = 12;

    private final Location location;
    private final Format format;
    private final boolean ragged;
    private final Charset charset;
    private final Splitter splitter;
    private final Preamble preamble;
    private final boolean padsAtEnd;
    private final Numbers numbers;
    private final List<Row> head;

    private record TextRow(long line, List<String> cells, Numbers numbers) implements Row {
        @Override
        public int size() {
            return cells.size();
        }

        @Override
        public String get(int column) {
            return cells.get(column);
        }

        @Override
        public double number(int column) {
            return numbers.parse(this, column);
        }

        @Override
        public String place() {
            return "line " + line;
        }
    }

    LineTable(Location location, Format format, boolean ragged) throws IOException {
        this.location = location;
        this.format = format;
        this.ragged = ragged;
        byte[] start = location.start(SAMPLE_BYTES);
        String named = format.settings().encoding();
        charset = named == null ? Encoding.detect(start) : Charset.forName(named);
        String sample = new String(start, charset).replaceFirst("^\uFEFF", "");
        if (sample.chars().anyMatch(letter -> letter < '\t')) {
            throw Tables.unknownFormat("the file is not text");
        } else if (sample.startsWith("%%MatrixMarket")
                || sample.stripLeading().matches("(?s)(\\{\\s*\"|\\[\\s*[\\[{]|<\\?xml|<!DOCTYPE).*")) {
            throw Tables.unknownFormat("the file is JSON, XML or Matrix Market");
        }
        splitter = Splitter.detect(sample, format);
        List<Splitter.Line> lines = firstLines();
        preamble = Preamble.detect(lines, splitter.separator() == ' ', ragged, format);
        List<Splitter.Line> rows =
                lines.stream().filter(line -> isRow(line) && line.filled() > 0).toList();
        padsAtEnd = Preamble.endsEmpty(rows.subList(1, rows.size()));
        numbers = Numbers.detect(rows.stream().map(Splitter.Line::cells).toList(), splitter.separator(), format);
        head = rows.stream().map(this::row).toList();
    }

    @Override
    public List<Row> head() {
        return head;
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        lines(line -> !isRow(line) || visitor.test(row(line)));
    }

    @Override
    public String describe() {
        return splitter.describe() + " " + charset.name().replace("windows", "Windows") + " text"
                + (numbers.mark() == Numbers.Mark.COMMA ? " with decimal commas" : "")
                + (preamble.titles() > 0 ? ", from line " + preamble.start() + " after a title" : "");
    }

    @Override
    public boolean isArray() {
        return false;
    }

    @Override
    public Optional<Row> commentedHeader() {
        return Optional.<Row>of(new TextRow(preamble.start() - 1, preamble.comment(), numbers))
                .filter(row -> row.size() == preamble.width());
    }

    /** A blank line is the only way to write an empty row of one column. */
    private boolean isRow(Splitter.Line line) {
        boolean spaces = line.cells().equals(List.of(""))
                && !(preamble.width() == 1 && "missing".equals(format.settings().emptyRows()));
        return line.number() == preamble.start()
                || (line.number() > preamble.start() && !spaces && !Preamble.isComment(line.cells(), preamble.width()));
    }

    private Row row(Splitter.Line line) {
        List<String> cells = line.cells();
        int width = preamble.width();
        if (cells.size() != width && !ragged) {
            if (line.number() == preamble.start()) {
                cells = new ArrayList<>(cells);
                cells.add(padsAtEnd ? cells.size() : 0, "");
            } else if (line.filled() == 0) {
                cells = Collections.nCopies(width, "");
            } else {
                throw new InputException("line " + line.number() + ": " + cells.size() + " cells, but line "
                        + preamble.start() + " has " + width + ", read as " + splitter.describe()
                        + (line.number() < preamble.start() + LEAST_HEAD_ROWS
                                ? format.hint("passes over lines before the table", "skip", "N")
                                : ""));
            }
        }
        return new TextRow(line.number(), cells, numbers);
    }

    /** Comments and blank rows do not count, so that any number of them may come first. */
    private List<Splitter.Line> firstLines() {
        List<Splitter.Line> lines = new ArrayList<>();
        int[] rowsAndCells = new int[2];
        lines(line -> {
            if (line.filled() > 0) {
                boolean comment = line.cells().get(0).startsWith("#");
                if (comment && lines.size() > HEAD_ROWS) {
                    lines.remove(lines.size() - 1);
                }
                lines.add(line);
                rowsAndCells[0] += comment ? 0 : 1;
                rowsAndCells[1] += line.cells().size();
            }
            return rowsAndCells[0] < LEAST_HEAD_ROWS || (lines.size() < HEAD_ROWS && rowsAndCells[1] < HEAD_CELLS);
        });
        return lines;
    }

    private void lines(Predicate<Splitter.Line> visitor) {
        try (BufferedReader text = new BufferedReader(new InputStreamReader(location.open(), charset.newDecoder()))) {
            text.mark(1);
            if (text.read() != '\uFEFF') {
                text.reset();
            }
            int skip = Objects.requireNonNullElse(format.settings().skip(), 0);
            splitter.scan(text, line -> line.number() <= skip || visitor.test(line));
        } catch (CharacterCodingException e) {
            throw format.doubt("the file is not " + charset.name() + " text throughout", "encoding", "NAME");
        } catch (IOException e) {
            throw Location.unreadable(e);
        }
    }
}
