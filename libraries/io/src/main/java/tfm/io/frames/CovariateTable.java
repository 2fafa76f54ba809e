package tfm.io.frames;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.CovariateSettings;
import tfm.core.definition.Durations;
import tfm.core.definition.StreamDefinition;
import tfm.core.history.CovariateBuffer;
import tfm.core.history.CovariateNames;
import tfm.core.history.Covariates;
import tfm.core.tensor.Tensor;
import tfm.io.file.InputFiles;
import tfm.io.table.Format;

/**
 * A table of times and covariates, read like frames.
 *
 * @param names of its columns, as the definition spells them
 * @param rows in the order of the table
 */
public record CovariateTable(List<String> names, List<Instant> times, List<float[]> rows) {

    /** Columns that the definition does not name are left out, with a note. */
    public static CovariateTable read(Path path, Format format, CovariateNames known, Consumer<String> notes) {
        StreamDefinition definition = known.definition();
        FrameFile file = open(path, format, definition.zone(), known, notes);
        List<String> columns = file.table().names().orElseThrow();
        List<Optional<String>> found =
                InputFiles.blame(path, () -> columns.stream().map(known::find).toList());
        int[] used = IntStream.range(0, columns.size())
                .filter(i -> found.get(i).isPresent())
                .toArray();
        List<String> names = found.stream().flatMap(Optional::stream).toList();
        if (names.isEmpty() || Set.copyOf(names).size() < names.size()) {
            throw new InputException(path + ": "
                    + (names.isEmpty()
                            ? "no column is a covariate; the table has " + CovariateColumns.shown(columns) + ", but "
                                    + known.describe()
                            : "two columns name the same covariate"));
        }
        List<String> unused = IntStream.range(0, columns.size())
                .filter(i -> found.get(i).isEmpty())
                .mapToObj(columns::get)
                .toList();
        if (!unused.isEmpty()) {
            notes.accept(path + ": left out " + CovariateColumns.shown(unused) + ", since " + known.describe());
        }
        CovariateTable table = new CovariateTable(names, new ArrayList<>(), new ArrayList<>());
        file.scan((time, values) -> table.times.add(Objects.requireNonNull(time))
                && table.rows.add(Tensor.floats(used.length, i -> values[used[i]])));
        if (table.rows.isEmpty()) {
            throw new InputException(path + ": the file holds a header and no rows");
        }
        table.noteDoubts(path, definition, notes);
        return table;
    }

    /** The names of a table's columns, as they stand there. */
    public static List<String> columns(Path path, Format format, ZoneId zone, Consumer<String> notes) {
        return open(path, format, zone, null, notes).table().names().orElseThrow();
    }

    /** One row, by name. An empty cell says nothing, so that a row about one station leaves the others as they were. */
    public Map<String, Float> values(int row) {
        return IntStream.range(0, names.size())
                .filter(column -> !Float.isNaN(rows.get(row)[column]))
                .boxed()
                .collect(Collectors.toMap(names::get, column -> rows.get(row)[column]));
    }

    /** A later row replaces an earlier one of its time. */
    public Covariates covariates(CovariateNames known) {
        CovariateBuffer buffer = new CovariateBuffer(known.definition(), known.layout());
        IntStream.range(0, times.size())
                .boxed()
                .sorted(Comparator.comparing(times::get))
                .forEach(row -> values(row).forEach((name, value) -> buffer.put(times.get(row), name, value)));
        return buffer.covariates();
    }

    /** Says so if no row lies near a series, as when one of the two has another year or no times at all. */
    public Optional<String> distanceFrom(Instant first, Instant last) {
        Instant from = Collections.min(times);
        Instant to = Collections.max(times);
        return Optional.of(
                        "the covariates are from %s to %s, and so say nothing of the frames and forecasts, which are from %s to %s"
                                .formatted(from, to, first, last))
                .filter(text ->
                        from.isAfter(last) || to.plus(Duration.ofDays(1)).isBefore(first));
    }

    private void noteDoubts(Path path, StreamDefinition definition, Consumer<String> notes) {
        Duration step = Steps.usual(times).orElse(Duration.ZERO);
        for (CovariateSettings covariate : definition.covariates()) {
            if (names.stream().noneMatch(name -> name.split(":", 2)[0].equals(covariate.name()))) {
                notes.accept(path + ": there is no column for the covariate " + covariate.name());
            } else if (covariate.holds() == null
                    && step.toHours() > 25
                    && step.compareTo(definition.requirePeriod()) > 0) {
                notes.accept(
                        "%s: the rows are %s apart, but a value of %s holds for a day; give it 'holds: %2$s' if it lasts"
                                .formatted(path, Durations.format(step), covariate.name()));
            }
        }
        long repeated = times.size() - times.stream().distinct().count();
        if (repeated > 0) {
            notes.accept(path + ": " + repeated + " rows have the time of an earlier row, and replace it");
        }
    }

    private static FrameFile open(
            Path path, Format format, ZoneId zone, @Nullable CovariateNames known, Consumer<String> notes) {
        FrameTable table = InputFiles.blame(path, () -> CovariateColumns.open(path, format, zone, known));
        notes.accept(path + ": " + table.describe());
        return new FrameFile(path, table);
    }
}
