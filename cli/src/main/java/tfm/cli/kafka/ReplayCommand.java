package tfm.cli.kafka;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LongSummaryStatistics;
import java.util.Objects;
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
import tfm.core.history.CovariateNames;
import tfm.io.frames.CovariateTable;
import tfm.wire.input.Incoming;

@Command(
        name = "replay",
        description = "Send a file's frames or covariates to a stream.",
        footer = "  tfm replay pems08 frames.npy --start 2016-07-01T00:00 --rows 0:14284 --backfill")
public final class ReplayCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's name.")
    private String name;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "FILE",
            description =
                    "The table of frames, or - for standard input. Without times, the last row is at the present.")
    private @Nullable Path file;

    @Option(
            names = "--covariates",
            paramLabel = "FILE",
            description = "A table of times and covariates, which is sent before the frames.")
    private @Nullable Path covariates;

    @Option(
            names = "--series",
            paramLabel = "S",
            description = "The series. Default: 'default' for frames, and all series for covariates.")
    private @Nullable String named;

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
        if (file == null && covariates == null) {
            throw new InputException("there is nothing to send; name a FILE of frames, or --covariates FILE");
        }
        String series = Objects.requireNonNullElse(named, Incoming.DEFAULT_SERIES);
        if (series.isEmpty() || series.length() > Incoming.LONGEST_NAME) {
            throw new InputException("--series takes 1 to " + Incoming.LONGEST_NAME + " characters");
        }
        try (Connection connection = kafka.connect()) {
            CatalogStream stream = connection.catalog().require(name);
            TimedRows frames =
                    file == null ? null : TimedRows.check(file, options, stream.signalStream(), terminal::noteLater);
            Integer rows =
                    covariates == null ? null : sendCovariates(connection.settings(), stream, series, covariates);
            String sent = rows == null
                    ? ""
                    : "Sent " + rows + " rows of covariates to "
                            + (named == null ? "all series of " + name : stream.key(series));
            if (frames == null) {
                terminal.result(new Result(name, named, 0, rows, null, null), sent);
                return 0;
            }
            LongSummaryStatistics times = send(connection.settings(), stream, series, frames);
            Result result = new Result(name, series, frames.size(), rows, null, null);
            String text =
                    (rows == null ? "" : sent + "\n") + "Sent " + frames.size() + " frames to " + stream.key(series);
            if (times.getCount() > 0) {
                Instant first = Instant.ofEpochMilli(times.getMin());
                Instant last = Instant.ofEpochMilli(times.getMax());
                result = new Result(name, series, frames.size(), rows, first.toString(), last.toString());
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

    /** Returns how many rows there were. */
    private int sendCovariates(KafkaSettings settings, CatalogStream stream, String series, Path path) {
        CovariateTable table = CovariateTable.read(
                path,
                new CovariateNames(stream.definition(), stream.signalStream().layout()),
                terminal::noteLater);
        try (FrameSender sender = new FrameSender(settings, stream, series)) {
            for (int row = 0; row < table.rows().size(); row++) {
                if (!table.values(row).isEmpty()) {
                    sender.sendCovariates(table.times().get(row), table.values(row), named == null);
                }
            }
        }
        return table.rows().size();
    }

    /** Returns the span of the times. */
    private LongSummaryStatistics send(KafkaSettings settings, CatalogStream stream, String series, TimedRows frames) {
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
            @Nullable String series,
            int frames,
            @Nullable Integer covariates,
            @Nullable String from,
            @Nullable String to) {}
}
