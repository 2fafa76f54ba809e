package tfm.cli.files;

import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.core.InputException;
import tfm.core.tensor.Tensor;
import tfm.io.domain.NodeFile;
import tfm.io.file.InputFiles;
import tfm.io.frames.Columns;
import tfm.io.frames.FrameFile;
import tfm.io.frames.FrameTable;

/** The options that say which rows of a file are its frames. */
public final class RowOptions {
    @Option(
            names = "--rows",
            paramLabel = "A:B",
            description = "Take rows A to B-1, counted from 0 without the header.")
    private @Nullable String rows;

    @Mixin
    private TableOptions table = new TableOptions();

    /** Files of frames without gaps, and with no definition. Their columns are matched by name if all have names. */
    public List<float[][]> readAlike(List<Path> files, Consumer<String> notes) {
        List<FrameFile> own = files.stream()
                .map(file -> open(file, Columns.own(ZoneOffset.UTC, null), notes))
                .toList();
        FrameTable first = own.get(0).table();
        return own.stream()
                .map(file -> {
                    float[][] all = file.values();
                    return InputFiles.blame(file.path(), () -> {
                        if (file.table().values() != first.values()) {
                            throw new InputException("a row has %d values, but %s has %d"
                                    .formatted(file.table().values(), files.get(0), first.values()));
                        }
                        return whole(
                                all,
                                range(all.length),
                                NodeFile.of(file.table()).positionsOf(NodeFile.of(first), "column"));
                    });
                })
                .toList();
    }

    FrameFile open(Path file, Columns columns, Consumer<String> notes) {
        return FrameFile.open(file, table.format(), columns, notes);
    }

    Range range(int size) {
        Range range = Range.parse("--rows", Objects.requireNonNullElse(rows, ":"), 0, size);
        if (range.step() != 1) {
            throw new InputException("--rows is " + rows + ", but takes no step");
        }
        return range;
    }

    private static float[][] whole(float[][] frames, Range range, int[] order) {
        return Arrays.stream(range.indexes())
                .mapToObj(row -> Tensor.floats(order.length, i -> {
                    if (!Float.isFinite(frames[row][order[i]])) {
                        throw new InputException("value " + order[i] + " of row " + row
                                + " is missing or infinite, but a distance needs all values");
                    }
                    return frames[row][order[i]];
                }))
                .toArray(float[][]::new);
    }
}
