package tfm.cli.files;

import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tfm.core.InputException;
import tfm.core.domain.Layout;

/** The options that say which rows of a file are its frames. */
public final class RowOptions {
    @Option(
            names = "--rows",
            paramLabel = "A:B",
            description = "Take rows A to B-1, counted from 0 without the header.")
    private @Nullable String rows;

    @Option(names = "--header", negatable = true, description = "Say whether a CSV file's first row is a header.")
    private @Nullable Boolean header;

    /** Files of frames without gaps, and with no definition. Their columns are matched by name if all have names. */
    public List<float[][]> readAlike(List<Path> files, Consumer<String> notes) {
        List<NodeFile> own = files.stream()
                .map(file -> InputFiles.read(file, bytes -> FrameTable.ownColumns(bytes, header)))
                .toList();
        boolean byName = own.stream().allMatch(NodeFile::named);
        List<float[][]> sets = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            Layout layout = byName
                    ? own.get(0).layout()
                    : Layout.numbered(own.get(0).layout().size());
            Columns columns = new Columns(files.get(0).toString(), ZoneOffset.UTC, layout, byName);
            float[][] all = table(files.get(i), columns, own.get(i).named() ? Boolean.TRUE : header, notes)
                    .values();
            sets.add(InputFiles.blame(files.get(i), () -> whole(all, range(all.length))));
        }
        return sets;
    }

    FrameTable table(Path file, Columns columns, Consumer<String> notes) {
        return table(file, columns, header, notes);
    }

    Range range(int size) {
        Range range = Range.parse("--rows", Objects.requireNonNullElse(rows, ":"), 0, size);
        if (range.step() != 1) {
            throw new InputException("--rows is " + rows + ", but takes no step");
        }
        return range;
    }

    private static FrameTable table(Path file, Columns columns, @Nullable Boolean hasHeader, Consumer<String> notes) {
        List<String> noted = new ArrayList<>();
        FrameTable table = InputFiles.read(file, bytes -> FrameTable.parse(bytes, columns, hasHeader, noted::add));
        noted.forEach(note -> notes.accept(file + ": " + note));
        return table;
    }

    private static float[][] whole(float[][] frames, Range range) {
        for (int row : range.indexes()) {
            for (int column = 0; column < frames[row].length; column++) {
                if (!Float.isFinite(frames[row][column])) {
                    throw new InputException("value " + column + " of row " + row
                            + " is missing or infinite, but a distance needs all values");
                }
            }
        }
        return Arrays.copyOfRange(frames, range.from(), range.to());
    }
}
