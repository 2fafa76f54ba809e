package tfm.cli.kafka;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.catalog.CatalogStream;
import tfm.catalog.KafkaSettings;
import tfm.cli.files.FrameOptions;
import tfm.cli.files.Frames;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.wire.Incoming;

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
            description = "The frames, as .npy or CSV. Without times, the last row is at the present.")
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
    public Integer call() throws InterruptedException {
        if (!(rate > 0)) {
            throw new InputException("--rate is " + rate + ", but must be above 0");
        }
        if (series.isEmpty() || series.length() > Incoming.LONGEST_NAME) {
            throw new InputException("--series takes 1 to " + Incoming.LONGEST_NAME + " characters");
        }
        try (Connection connection = kafka.connect()) {
            CatalogStream stream = connection.catalog().require(name);
            Frames frames =
                    options.read(file, stream.definition(), stream.stream().domain(), terminal::note);
            List<Instant> times = stream.definition().period() == null
                    ? frames.knownTimes()
                    : frames.timed(frames.size() - 1, Instant.now().truncatedTo(ChronoUnit.MILLIS))
                            .times();
            send(connection.settings(), stream, frames, times);
            ObjectNode json =
                    Terminal.object().put("stream", name).put("series", series).put("frames", frames.size());
            String text = "Sent " + frames.size() + " frames to " + stream.key(series);
            if (times != null) {
                Instant last = Collections.max(times);
                json.put("from", Collections.min(times).toString()).put("to", last.toString());
                text += ", from " + Collections.min(times) + " to " + last;
                if (last.isAfter(Instant.now().plus(stream.definition().clockSlack()))) {
                    terminal.note(
                            "frames that are ahead of the clock are rejected; see 'tfm tail rejected --from-beginning'");
                }
            }
            terminal.result(json, text);
        }
        return 0;
    }

    private void send(KafkaSettings settings, CatalogStream stream, Frames frames, @Nullable List<Instant> times)
            throws InterruptedException {
        try (ProgressDisplay progress = terminal.progress("replay");
                FrameSender sender = new FrameSender(settings, stream, series)) {
            long began = System.nanoTime();
            for (int i = 0; i < frames.size(); i++) {
                TimeUnit.NANOSECONDS.sleep(Math.round(1e9 * i / rate) - (System.nanoTime() - began));
                sender.send(times == null ? null : times.get(i), frames.values()[i], backfill);
                progress.report((i + 1.0) / frames.size(), "row " + (frames.firstRow() + i));
            }
        }
    }
}
