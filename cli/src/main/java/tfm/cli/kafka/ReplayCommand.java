package tfm.cli.kafka;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LongSummaryStatistics;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.KafkaSettings;
import tfm.cli.files.FrameOptions;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.wire.input.Incoming;

@Command(
        name = "replay",
        description = "Send a file's frames to a stream.",
        footer = "  tfm replay pems08 frames.npy --start 2016-07-01T00:00 --rows 0:14284 --backfill")
public final class ReplayCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Parameters(
            index = "1",
            paramLabel = "FILE",
            description =
                    "The table of frames, or - for standard input. Without times, the last row is at the present.")
    private Path file;

    @Option(
            names = "--series",
            paramLabel = "S",
            defaultValue = Incoming.DEFAULT_SERIES,
            description = "The series. Default: 'default'.")
    private String series;

    @Option(names = "--backfill", description = "Store and learn from the frames, and nothing else.")
    private boolean backfill;

    @Option(names = "--rate", paramLabel = "FRAMES_PER_S", description = "Default: as fast as the broker takes them.")
    private double rate = Double.POSITIVE_INFINITY;

    @Mixin
    private FrameOptions options;

    @Mixin
    private KafkaOptions kafka;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() {
        if (!(rate > 0)) {
            throw new InputException("--rate is " + rate + ", but must be above 0");
        }
        if (series.isEmpty() || series.length() > Incoming.LONGEST_NAME) {
            throw new InputException("--series takes 1 to " + Incoming.LONGEST_NAME + " characters");
        }
        try (Connection connection = kafka.connect()) {
            CatalogStream stream = connection.catalog().require(name);
            TimedRows frames = TimedRows.check(file, options, stream.signalStream(), terminal::noteLater);
            LongSummaryStatistics times = send(connection.settings(), stream, frames);
            Result result = new Result(name, series, frames.size(), null, null);
            String text = "Sent " + frames.size() + " frames to " + stream.key(series);
            if (times.getCount() > 0) {
                Instant first = Instant.ofEpochMilli(times.getMin());
                Instant last = Instant.ofEpochMilli(times.getMax());
                result = new Result(name, series, frames.size(), first.toString(), last.toString());
                text += ", from " + first + " to " + last;
                if (last.isAfter(Instant.now().plus(stream.definition().clockSlack()))) {
                    terminal.note(
                            "frames that are ahead of the clock are rejected; see 'tfm tail rejected --from-beginning'");
                }
            }
            terminal.result(result, text);
        }
        return 0;
    }

    /** Returns the span of the times. */
    private LongSummaryStatistics send(KafkaSettings settings, CatalogStream stream, TimedRows frames) {
        LongSummaryStatistics times = new LongSummaryStatistics();
        try (ProgressDisplay progress = terminal.progress("replay");
                FrameSender sender = new FrameSender(settings, stream, series)) {
            long began = System.nanoTime();
            frames.play((index, time, values) -> {
                long due = Math.round(1e9 * index / rate);
                while (System.nanoTime() - began < due) {
                    LockSupport.parkNanos(due - (System.nanoTime() - began));
                }
                sender.send(time, values, backfill);
                if (time != null) {
                    times.accept(time.toEpochMilli());
                }
                progress.report(
                        (index + 1.0) / frames.size(), "row " + (frames.rows().from() + index));
            });
        }
        return times;
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Result(
            String stream,
            String series,
            int frames,
            @Nullable String from,
            @Nullable String to) {}
}
