package tfm.io.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tfm.core.InputException;

/** The table in the lines of a text, a sheet or a Parquet file. Its start and its decimal mark are worked out from the first lines. */
final class LineTable implements Table {

    private static final int HEAD_ROWS = 1000;
    private static final int HEAD_CELLS = 50_000;
    private static final int LEAST_HEAD_ROWS = 12;

    private final Lines source;
    private final Format format;
    private final boolean ragged;

    private final Preamble preamble;
    private final boolean padsAtEnd;
    /** A row may end after so many cells, since the columns from there on are empty. */
    private final int needed;

    private final Numbers numbers;
    private final List<Row> head;

    LineTable(Lines source, Format format, boolean ragged) {
        this.source = source;
        this.format = format;
        this.ragged = ragged;
        List<Splitter.Line> lines = firstLines();
        preamble = source.hasNames() && !lines.isEmpty()
                ? new Preamble(0, 0, lines.get(0).cells().size(), List.of())
                : Preamble.detect(lines, source.separator().equals(Optional.of(' ')), ragged, format);
        List<Splitter.Line> rows =
                lines.stream().filter(line -> isRow(line) && line.filled() > 0).toList();
        padsAtEnd = Preamble.endsEmpty(rows.subList(1, rows.size()));
        needed = format.settings().shortRows() != null ? 1 : Preamble.usedWidth(rows, preamble.width());
        numbers = source.separator()
                .map(separator ->
                        Numbers.detect(rows.stream().map(Splitter.Line::cells).toList(), separator, format))
                .orElse(Numbers.TYPED);
        head = rows.stream().map(this::row).toList();
    }

    @Override
    public Format settle(Format given) {
        return source.hasNames() && given.settings().header() == null ? given.with("header", "true") : given;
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
        return source.describe()
                + (numbers.mark() == Numbers.Mark.COMMA ? " with decimal commas" : "")
                + (preamble.titles() > 0 ? ", from line " + preamble.start() + " after a title" : "");
    }

    @Override
    public int skippedRows() {
        return preamble.titles();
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
        if (source.hasNames()) {
            return true;
        }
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
            } else if (cells.size() < width && (line.filled() == 0 || cells.size() >= needed)) {
                cells = Stream.concat(cells.stream(), Collections.nCopies(width - cells.size(), "").stream())
                        .toList();
            } else if (line.filled() == 0) {
                cells = Collections.nCopies(width, "");
            } else {
                throw new InputException("line " + line.number() + ": " + cells.size() + " cells, but line "
                        + preamble.start() + " has " + width + ", read as " + source.describe()
                        + (line.number() < preamble.start() + LEAST_HEAD_ROWS
                                ? format.hint("passes over lines before the table", "skip", "N")
                                : "")
                        + (cells.size() < width
                                ? format.hint("takes the last cells as empty", "shortRows", "missing")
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
                boolean comment = Preamble.isMarked(line.cells().get(0));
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
        int skip = source.hasNames()
                ? -1
                : Objects.requireNonNullElse(format.settings().skip(), 0);
        boolean[] visiting = {false};
        try {
            source.scan(line -> {
                visiting[0] = true;
                boolean goesOn = line.number() <= skip || visitor.test(line);
                visiting[0] = false;
                return goesOn;
            });
        } catch (IOException | RuntimeException e) {
            if (e instanceof RuntimeException own && (visiting[0] || own instanceof InputException)) {
                throw own;
            }
            throw Location.unreadable(e);
        }
    }
}
