package tfm.cli.files;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.wire.Times;

/** The options of every command that reads frames. */
public final class FrameOptions {
    @Option(
            names = "--rows",
            paramLabel = "A:B",
            description = "Take rows A to B-1, counted from 0 without the header.")
    private @Nullable String rows;

    @Option(
            names = "--start",
            paramLabel = "TIME",
            description = "The time of row 0 of the whole file, if it has no time column.")
    private @Nullable String start;

    @Option(names = "--header", negatable = true, description = "Say whether a CSV file's first row is a header.")
    private @Nullable Boolean header;

    public Frames read(Path file, StreamDefinition definition, Domain domain, Consumer<String> notes) {
        Frames whole = readWhole(file, definition, domain, notes);
        if (start != null) {
            Instant time = Times.parse(start, definition.zone())
                    .orElseThrow(() -> new InputException(
                            "--start is '" + start + "', but must be a time such as 2016-07-01T00:00"));
            if (whole.knownTimes() != null) {
                notes.accept(file + " has a time column, so --start is ignored");
            } else if (definition.period() == null) {
                notes.accept(definition.name() + " has no period, so --start is ignored");
            }
            whole = definition.period() == null ? whole : whole.timed(0, time);
        }
        Range range = Range.parse("--rows", Objects.requireNonNullElse(rows, ":"), 0, whole.size());
        if (range.step() != 1) {
            throw new InputException("--rows is " + rows + ", but takes no step");
        }
        List<Instant> times = whole.knownTimes();
        return new Frames(
                definition,
                range.from(),
                Arrays.copyOfRange(whole.values(), range.from(), range.to()),
                times == null ? null : times.subList(range.from(), range.to()));
    }

    /** Without {@code --rows} and {@code --start}. */
    public Frames readWhole(Path file, StreamDefinition definition, Domain domain, Consumer<String> notes) {
        List<String> noted = new ArrayList<>();
        FrameTable table =
                InputFiles.read(file, bytes -> FrameTable.parse(bytes, definition, domain, header, noted::add));
        noted.forEach(note -> notes.accept(file + ": " + note));
        return new Frames(definition, 0, table.values(), table.times());
    }
}
