package tfm.io.frames;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tfm.io.file.InputFiles;
import tfm.io.table.Format;

/** A table of frames that puts its file's name in front of whatever is wrong with it. */
public record FrameFile(Path path, FrameTable table) {
    public static FrameFile open(Path path, Format format, Columns expected, Consumer<String> notes) {
        FrameTable table = InputFiles.blame(path, () -> FrameTable.open(path, format, expected));
        notes.accept(path + ": " + table.describe());
        return new FrameFile(path, table);
    }

    public void scan(FrameTable.Visitor visitor) {
        InputFiles.blame(path, () -> {
            table.scan(visitor);
            return this;
        });
    }

    /** All frames, in the order of the table. */
    public float[][] values() {
        List<float[]> frames = new ArrayList<>();
        scan((time, values) -> frames.add(values));
        return frames.toArray(float[][]::new);
    }
}
