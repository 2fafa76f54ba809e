package tfm.cli.files;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.cli.terminal.Terminal;
import tfm.core.domain.Layout;

/** Where a command's made frames go: to the file that {@code --out} names, or to standard output. */
public final class FrameWriter implements AutoCloseable {
    private final @Nullable Path out;
    private final Terminal terminal;
    private final ObjectNode json = Terminal.object();
    private final boolean inJson;
    private final ArrayWriter writer;
    private int written;

    /** Fails now, before the work, if the file cannot be written. */
    public FrameWriter(@Nullable Path out, Layout layout, int count, Terminal terminal) throws IOException {
        this.out = out;
        this.terminal = terminal;
        inJson = out == null && terminal.json();
        writer = ArrayWriter.open(
                out,
                inJson ? null : terminal.out(),
                List.of(count, layout.values()),
                layout.columns().elements());
    }

    public void write(float[]... frames) throws IOException {
        for (float[] frame : frames) {
            writer.row(List.of(), frame);
            written++;
            if (inJson) {
                json.withArray("values").addPOJO(frame);
            }
        }
    }

    /** Puts the file in its place, and says what made it. */
    public void finish(String model, long seed) throws IOException {
        writer.commit();
        if (out != null || inJson) {
            terminal.result(
                    json.put("model", model).put("seed", seed).put("frames", written),
                    "Wrote " + written + " frames of model " + model + " with the seed " + seed + " to " + out);
        }
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }
}
