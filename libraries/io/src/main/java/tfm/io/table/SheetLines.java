package tfm.io.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;

/** The rows of one sheet of an Excel workbook, each as wide as the widest of the first ones. */
record SheetLines(Path file, String name, int width) implements Lines {
    private static final int MEASURED_ROWS = 1000;

    /** What a cell's format holds beside its codes: quoted text, escaped letters, colors and locales. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]|(?i)general");

    static boolean recognizes(Path zipped) throws IOException {
        try (ZipFile zip = new ZipFile(zipped.toFile())) {
            if (zip.getEntry("xl/workbook.xml") == null) {
                return false;
            }
            Expansion.check(
                    Files.size(zipped),
                    zip.stream().mapToLong(ZipEntry::getSize).sum());
            return true;
        }
    }

    /** The sheet that was named, or the only visible one with cells. */
    static SheetLines of(Path file, @Nullable String member) throws IOException {
        List<SheetLines> filled = new ArrayList<>();
        try (ReadableWorkbook book = open(file)) {
            for (Sheet sheet : book.getSheets().toList()) {
                try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
                    int width = rows.limit(MEASURED_ROWS)
                            .flatMap(row -> row.stream())
                            .filter(cell -> cell != null && !cell.getText().isBlank())
                            .mapToInt(cell -> cell.getColumnIndex() + 1)
                            .max()
                            .orElse(0);
                    if (width > 0 && (member != null || sheet.getVisibility() == SheetVisibility.VISIBLE)) {
                        filled.add(new SheetLines(file, sheet.getName(), width));
                    }
                }
            }
        }
        List<SheetLines> chosen = filled.stream()
                .filter(sheet -> member == null || sheet.name.equals(member))
                .toList();
        if (chosen.size() != 1) {
            throw new InputException("the workbook's sheets with cells are "
                    + filled.stream().map(SheetLines::name).toList() + "; pick one with FILE:NAME");
        }
        return chosen.get(0);
    }

    @Override
    public void scan(Predicate<Splitter.Line> visitor) throws IOException {
        try (ReadableWorkbook book = open(file);
                Stream<org.dhatim.fastexcel.reader.Row> rows =
                        book.findSheet(name).orElseThrow().openStream()) {
            long next = 1;
            for (var left = rows.iterator(); left.hasNext(); ) {
                var row = left.next();
                // A sheet leaves out its empty rows.
                for (; next <= row.getRowNum(); next++) {
                    if (!visitor.test(line(next, next < row.getRowNum() ? Stream.empty() : row.stream()))) {
                        return;
                    }
                }
            }
        }
    }

    @Override
    public String describe() {
        return "the sheet " + Cells.shown(name) + " of an Excel workbook";
    }

    private Splitter.Line line(long number, Stream<@Nullable Cell> own) {
        List<String> cells =
                own.map(cell -> cell == null ? "" : text(cell)).collect(Collectors.toCollection(ArrayList::new));
        while (cells.size() > width && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        cells.addAll(Collections.nCopies(Math.max(0, width - cells.size()), ""));
        return new Splitter.Line(number, cells);
    }

    /** A date is a number with a date's format. */
    private static String text(Cell cell) {
        if (cell.getFormula() != null && cell.getValue() == null) {
            throw new InputException("the formula in " + cell.getAddress()
                    + " has no result yet; open and save the workbook in a spreadsheet program");
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return Cells.stripped(
                    cell.getValue() == null
                            ? Objects.requireNonNullElse(cell.getRawValue(), "")
                            : cell.getValue().toString());
        }
        String codes = LITERALS.matcher(Objects.requireNonNullElse(cell.getDataFormatString(), ""))
                .replaceAll("");
        if (!codes.matches("(?i).*[ymdhs].*")) {
            return number.stripTrailingZeros().toPlainString();
        }
        LocalDateTime time = cell.asDate();
        return number.doubleValue() <= 1
                ? number.doubleValue() == 1 ? "24:00" : time.toLocalTime().toString()
                : time.toString();
    }

    private static ReadableWorkbook open(Path file) throws IOException {
        return new ReadableWorkbook(file.toFile(), new ReadingOptions(true, false));
    }
}
