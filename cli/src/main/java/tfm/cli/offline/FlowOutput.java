package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tfm.cli.files.FrameWriter;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.model.Model;

/** The options that {@code generate} and {@code match} share, and the loop that writes their frames as they are made. */
final class FlowOutput {
    private static final int BATCHES_FOR_EACH_CORE = 4;

    @Option(names = "--seed", paramLabel = "S", description = "Default: 0.")
    private long seed;

    @Option(
            names = "--out",
            paramLabel = "F",
            description = "A .npy or .csv file, a row for each frame. Default: CSV on standard output.")
    private @Nullable Path out;

    /** Makes the frames from one index up to another. */
    interface Maker {
        float[][] make(long seed, int from, int to);
    }

    void write(Model model, int count, Maker maker, Terminal terminal) throws IOException {
        int atOnce = model.transport(model.task()).batch()
                * BATCHES_FOR_EACH_CORE
                * Runtime.getRuntime().availableProcessors();
        try (FrameWriter writer = new FrameWriter(out, model.stream().layout(), count, terminal)) {
            try (ProgressDisplay progress = terminal.progress(model.task().label())) {
                for (int from = 0, to; from < count && !terminal.out().checkError(); from = to) {
                    to = from + Math.min(atOnce, count - from);
                    writer.write(maker.make(seed, from, to));
                    progress.report((double) to / count, to + " frames");
                }
            }
            writer.finish(model.id(), seed);
        }
    }
}
