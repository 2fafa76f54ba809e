package tfm.cli.files;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.io.frames.Columns;
import tfm.io.frames.FrameFile;
import tfm.io.frames.Frames;
import tfm.wire.input.Times;

/** The options of every command that reads frames. */
public final class FrameOptions {
    @Mixin
    private RowOptions rows = new RowOptions();

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description = "The time of row 0 of the whole file, if it has no time column.")
    private @Nullable String start;

    public Frames read(Path file, StreamDefinition definition, Domain domain, Consumer<String> notes) {
        FrameFile opened = open(file, definition, domain, notes);
        Optional<Instant> given = start(opened, definition, notes);
        Frames listed = Frames.read(opened, definition, notes);
        Frames whole = given.map(time -> listed.timed(0, time)).orElse(listed);
        Range range = range(whole.size());
        List<Instant> times = whole.knownTimes();
        return new Frames(
                definition,
                range.from(),
                Arrays.copyOfRange(whole.values(), range.from(), range.to()),
                times == null ? null : times.subList(range.from(), range.to()));
    }

    /** Without {@code --rows} and {@code --start}. */
    public Frames readWhole(Path file, StreamDefinition definition, Domain domain, Consumer<String> notes) {
        return Frames.read(open(file, definition, domain, notes), definition, notes);
    }

    /** For a command that takes the frames one by one. */
    public FrameFile open(Path file, StreamDefinition definition, Domain domain, Consumer<String> notes) {
        return rows.open(file, Columns.of(definition, domain.layout(), domain.named()), notes);
    }

    /** The rows to take of so many. */
    public Range range(int size) {
        return rows.range(size);
    }

    /** The time of row 0, if it is given and is of use. */
    public Optional<Instant> start(FrameFile file, StreamDefinition definition, Consumer<String> notes) {
        if (start == null) {
            return Optional.empty();
        }
        Instant time = Times.parse(start, definition.zone())
                .orElseThrow(() ->
                        new InputException("--start is '" + start + "', but must be a time such as 2016-07-01T00:00"));
        if (file.table().hasTimes() || definition.period() == null) {
            notes.accept((file.table().hasTimes()
                            ? file.path() + " has a time column"
                            : definition.name() + " has no period")
                    + ", so --start is ignored");
            return Optional.empty();
        }
        return Optional.of(time);
    }
}
