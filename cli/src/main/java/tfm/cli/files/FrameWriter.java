package tfm.cli.files;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.cli.terminal.Terminal;
import tfm.core.domain.Layout;
import tfm.io.file.ArrayWriter;

/** Where a command's made frames go: to the file that {@code --out} names, or to standard output. */
public final class FrameWriter implements AutoCloseable {
    private final @Nullable Path out;
    private final Terminal terminal;
    private final List<float[]> kept = new ArrayList<>();
    private final boolean inJson;
    private final ArrayWriter writer;
    private long written;

    /** For each frame, or 0 if the rows are not samples of frames. */
    private final int samples;

    /** The shape is [frame] or [frame, sample]. Fails now, before the work, if the file cannot be written. */
    public FrameWriter(@Nullable Path out, Layout layout, List<Integer> shape, Terminal terminal) throws IOException {
        this.out = out;
        this.terminal = terminal;
        inJson = out == null && terminal.json();
        samples = shape.size() == 1 ? 0 : shape.get(1);
        writer = ArrayWriter.open(
                out,
                inJson ? null : terminal.out(),
                Stream.concat(shape.stream(), Stream.of(layout.values())).toList(),
                Stream.concat(
                                samples == 0 ? Stream.empty() : Stream.of("frame", "sample"),
                                layout.columns().elements().stream())
                        .toList());
    }

    public void write(float[]... frames) throws IOException {
        for (float[] frame : frames) {
            writer.row(samples == 0 ? List.of() : List.of(written / samples, written % samples), frame);
            if (inJson) {
                kept.add(frame);
            }
            written++;
        }
    }

    /** Puts the file in its place, and says what made it. */
    public void finish(String model, long seed) throws IOException {
        writer.commit();
        if (out != null || inJson) {
            List<?> values = samples == 0
                    ? kept
                    : IntStream.range(0, kept.size() / samples)
                            .mapToObj(frame -> kept.subList(frame * samples, (frame + 1) * samples))
                            .toList();
            terminal.result(
                    new Result(values, model, seed, written),
                    "Wrote " + written + " frames of model " + model + " with the seed " + seed + " to " + out);
        }
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }

    /** The values are [frame][value] or [frame][sample][value], and left out if they went to a file. */
    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Result(List<?> values, String model, long seed, long frames) {}
}
