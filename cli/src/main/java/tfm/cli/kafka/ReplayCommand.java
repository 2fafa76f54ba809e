package tfm.cli.kafka;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.client.KafkaSettings;
import tfm.cli.files.CovariateFormatOption;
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
            index = "1..*",
            arity = "0..*",
            paramLabel = "FILE",
            description =
                    "The table of frames, or - for standard input. Without times, the last row is at the present. Each of several is a series, named after its file.")
    private List<Path> files = List.of();

    @Option(
            names = "--covariates",
            paramLabel = "FILE",
            description = "A table of times and covariates, which is sent before the frames.")
    private @Nullable Path covariates;

    @Mixin
    private CovariateFormatOption covariateTable;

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
        if (files.size() > 1 && named != null) {
            throw new InputException("--series names one series, but each of several files is a series of its own");
        } else if (files.isEmpty() && covariates == null) {
            throw new InputException("there is nothing to send; name a FILE of frames, or --covariates FILE");
        }
        String series = Objects.requireNonNullElse(named, Incoming.DEFAULT_SERIES);
        if (series.isEmpty() || series.length() > Incoming.LONGEST_NAME) {
            throw new InputException("--series takes 1 to " + Incoming.LONGEST_NAME + " characters");
        }
        try (Connection connection = kafka.connect()) {
            CatalogStream stream = connection.catalog().require(name);
            Map<String, TimedRows> frames = new LinkedHashMap<>();
            seriesNames(series)
                    .forEach((own, file) -> frames.put(
                            own, TimedRows.check(file, options, stream.signalStream(), terminal::noteLater)));
            Map<String, Instant> claimed = new HashMap<>();
            frames.forEach(
                    (own, timed) -> timed.claim(connection.catalog().snapshot().replayed(stream, own), stream.key(own))
                            .ifPresent(last -> claimed.put(own, last)));
            Integer rows =
                    covariates == null ? null : sendCovariates(connection.settings(), stream, series, covariates);
            String sent = rows == null
                    ? ""
                    : "Sent " + rows + " rows of covariates to "
                            + (named == null ? "all series of " + name : stream.key(series));
            if (frames.isEmpty()) {
                terminal.result(new Result(name, named, 0, rows, null, null), sent);
                return 0;
            }
            sendFrames(connection.settings(), stream, frames, rows, sent);
            try (CatalogWriter writer = connection.writer()) {
                claimed.forEach((own, last) -> writer.replayed(stream, own, last));
            }
        }
        return 0;
    }

    /** Files are named without their extensions, or by their whole paths where that does not tell them apart. */
    private Map<String, Path> seriesNames(String single) {
        Function<Path, String> stem =
                file -> String.valueOf(file.getFileName()).replaceFirst("(?<=.)(\\.\\w+)?(\\.gz)?$", "");
        boolean distinct = files.stream().map(stem).distinct().count() == files.size();
        Map<String, Path> series = new LinkedHashMap<>();
        files.forEach(
                file -> series.put(files.size() == 1 ? single : distinct ? stem.apply(file) : file.toString(), file));
        return series;
    }

    private void sendFrames(
            KafkaSettings settings,
            CatalogStream stream,
            Map<String, TimedRows> frames,
            @Nullable Integer rows,
            String before) {
        LongSummaryStatistics times = new LongSummaryStatistics();
        frames.forEach((series, own) -> times.combine(send(settings, stream, series, own)));
        int count = frames.values().stream().mapToInt(TimedRows::size).sum();
        String first = frames.keySet().iterator().next();
        String text = (rows == null ? "" : before + "\n") + "Sent " + count + " frames to " + stream.key(first)
                + (frames.size() > 1 ? " and " + (frames.size() - 1) + " more series" : "");
        String from = times.getCount() == 0
                ? null
                : Instant.ofEpochMilli(times.getMin()).toString();
        String to = times.getCount() == 0
                ? null
                : Instant.ofEpochMilli(times.getMax()).toString();
        if (to != null
                && Instant.parse(to)
                        .isAfter(Instant.now().plus(stream.definition().clockSlack()))) {
            terminal.note("frames that are ahead of the clock are rejected; see 'tfm tail rejected --from-beginning'");
        }
        terminal.result(
                new Result(name, frames.size() > 1 ? null : first, count, rows, from, to),
                from == null ? text : text + ", from " + from + " to " + to);
    }

    /** Returns how many rows there were. */
    private int sendCovariates(KafkaSettings settings, CatalogStream stream, String series, Path path) {
        CovariateTable table = CovariateTable.read(
                path,
                covariateTable.format(),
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
