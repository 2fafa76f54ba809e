package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tfm.cli.files.FrameWriter;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.Prefetcher;
import tfm.core.model.Model;

/** The options that {@code generate} and {@code match} share, and the loop that writes their frames as they are made. */
final class FlowOutput {

    @Option(names = "--seed", paramLabel = "S", description = "Default: 0.")
    private long seed;

    @Option(
            names = "--out",
            paramLabel = "F",
            description = "A .npy, .csv or .parquet file, a row for each frame. Default: CSV on standard output.")
    private @Nullable Path out;

    /** Makes the frames of a group from one index up to another. */
    interface Maker {
        float[][] make(long seed, int group, int from, int to);
    }

    /** The shape is a number of frames, or one of groups and then one of frames in each. */
    void write(Model model, List<Integer> shape, Maker maker, Terminal terminal) throws IOException {
        int groups = shape.size() == 1 ? 1 : shape.get(0);
        int count = shape.get(shape.size() - 1);
        int batch = model.transport().batch();
        int batches = (count - 1) / batch + 1;
        Iterator<float[][]> made =
                Prefetcher.of(model.stream().values(), Math.multiplyExact(groups, batches), index -> {
                    int from = index % batches * batch;
                    return maker.make(seed, index / batches, from, from + Math.min(batch, count - from));
                });
        try (FrameWriter writer = new FrameWriter(out, model.stream().layout(), shape, terminal)) {
            try (ProgressDisplay progress = terminal.progress(model.task().label())) {
                for (long written = 0; made.hasNext() && !terminal.out().checkError(); ) {
                    float[][] frames = made.next();
                    writer.write(frames);
                    written += frames.length;
                    progress.report((double) written / groups / count, written + " frames");
                }
            }
            writer.finish(model.id(), seed);
        }
    }

    long seed() {
        return seed;
    }
}
