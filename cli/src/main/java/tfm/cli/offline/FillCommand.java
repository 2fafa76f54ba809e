package tfm.cli.offline;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tfm.cli.files.FrameOptions;
import tfm.cli.terminal.Terminal;
import tfm.core.definition.Task;
import tfm.core.domain.GapFiller;
import tfm.core.forecast.Scenarios;
import tfm.core.history.ArrayHistory;
import tfm.core.history.TimeGrid;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.io.StreamFiles;
import tfm.io.file.ArrayWriter;
import tfm.io.frames.Frames;

@Command(
        name = "fill",
        description = "Fill the gaps of a series, from both sides and from the other elements.",
        footer = "  tfm fill model.safetensors --frames speed.csv --out repaired.csv")
public final class FillCommand implements Callable<Integer> {

    @Parameters(paramLabel = "MODEL", description = "A model file, fitted with --task forecast.")
    private Path modelFile;

    @Option(names = "--frames", required = true, paramLabel = "F", description = "The frames, as a table or an array.")
    private Path file;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "F",
            description = "The frames without gaps, [frame, value], as .npy, .csv or .parquet.")
    private Path out;

    @Option(
            names = "--members-out",
            paramLabel = "F",
            description = "Equally likely repairs, [member, frame, value], as .npy, .csv or .parquet.")
    private @Nullable Path membersOut;

    @Option(names = "--seed", paramLabel = "S", description = "Of the members. Default: 0.")
    private long seed;

    @Mixin
    private FrameOptions options;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        Model model = StreamFiles.model(modelFile);
        model.require(Task.FORECAST);
        SignalStream stream = model.stream();
        Frames frames = options.read(file, stream.definition(), stream.domain(), terminal::noteLater);
        ArrayHistory history = frames.history();
        int slots = (int) Math.min(Integer.MAX_VALUE, history.end().slot());
        int count =
                membersOut == null ? 0 : stream.definition().requireForecast().members();
        List<String> header = Stream.concat(
                        frames.knownTimes() == null ? Stream.empty() : Stream.of("time"),
                        stream.layout().columns().elements().stream())
                .toList();
        try (ArrayWriter points = ArrayWriter.open(out, null, List.of(slots, stream.values()), header);
                ArrayWriter members = ArrayWriter.open(
                        membersOut,
                        null,
                        List.of(count, slots, stream.values()),
                        Stream.concat(Stream.of("member"), header.stream()).toList())) {
            Scenarios filled = model.fill(history, count, seed);
            IntFunction<List<Object>> time = times(frames, history.grid());
            for (int slot = 0; slot < slots; slot++) {
                points.row(time.apply(slot), filled.point()[slot]);
            }
            for (int member = 0; member < count; member++) {
                for (int slot = 0; slot < slots; slot++) {
                    members.row(
                            Stream.concat(Stream.of(member), time.apply(slot).stream())
                                    .toList(),
                            filled.members()[member][slot]);
                }
            }
            points.commit();
            members.commit();
        }
        if (slots != frames.size()) {
            terminal.note("the output has a row for each period, so %d where %s has %d"
                    .formatted(slots, file, frames.size()));
        }
        long empty = (long) slots * noteSilent(stream, history);
        long gaps = (long) (slots - history.size()) * stream.values()
                + history.frames().stream()
                        .mapToLong(frame -> GapFiller.gaps(frame).length)
                        .sum()
                - empty;
        terminal.result(
                new Result(model.id(), slots, gaps),
                "Filled " + gaps + " values, and wrote " + slots + " frames to " + out);
        return 0;
    }

    /** A row keeps its own time, and one that is added has its slot's. */
    private static IntFunction<List<Object>> times(Frames frames, TimeGrid grid) {
        if (frames.knownTimes() == null) {
            return slot -> List.of();
        }
        Map<Long, Instant> own = new HashMap<>();
        frames.times().forEach(time -> own.put(grid.slot(time), time));
        return slot -> List.of(own.getOrDefault((long) slot, grid.time(slot))
                .atZone(grid.zone())
                .toOffsetDateTime());
    }

    /** Returns how many values have no reading. */
    private int noteSilent(SignalStream stream, ArrayHistory history) {
        List<String> silent = IntStream.range(0, stream.values())
                .filter(value -> history.frames().stream().allMatch(frame -> Float.isNaN(frame[value])))
                .mapToObj(stream.layout().columns().elements()::get)
                .toList();
        if (!silent.isEmpty()) {
            terminal.note("%d columns, such as '%s', have no reading at all, so they stay empty"
                    .formatted(silent.size(), silent.get(0)));
        }
        return silent.size();
    }

    record Result(String model, int frames, long filled) {}
}
