package tfm.cli.files;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.wire.Times;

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
        Range range = rows.range(whole.size());
        List<Instant> times = whole.knownTimes();
        return new Frames(
                definition,
                range.from(),
                Arrays.copyOfRange(whole.values(), range.from(), range.to()),
                times == null ? null : times.subList(range.from(), range.to()));
    }

    /** Without {@code --rows} and {@code --start}. */
    public Frames readWhole(Path file, StreamDefinition definition, Domain domain, Consumer<String> notes) {
        FrameTable table = rows.table(file, Columns.of(definition, domain), notes);
        return new Frames(definition, 0, table.values(), table.times());
    }
}
