package tfm.io.frames;

import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import tfm.core.InputException;
import tfm.core.definition.TableSettings;
import tfm.core.domain.GapFiller;
import tfm.core.domain.Layout;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.io.file.InputFiles;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Table;
import tfm.io.table.Tables;

/** The future values that a forecast is to keep: a row for each step from the origin, with gaps. */
public final class GivenTable {

    private GivenTable() {}

    /** As [step][value], with NaN in the gaps. A header may name only some of the elements, and times say which steps the rows are. */
    public static float[][] read(Path path, SignalStream stream, Origin origin, int horizon, Consumer<String> notes) {
        Layout columns = stream.layout().columns();
        List<String> named = InputFiles.blame(path, () -> namedColumns(path, stream));
        Layout own = named.isEmpty() ? stream.layout() : new Layout(named);
        // A row of empty cells is a step without given values.
        Format format = new Format(
                TableSettings.NONE
                        .with("transpose", "false")
                        .with("emptyRows", "missing")
                        .with("header", named.isEmpty() ? "null" : "true"),
                Format.Voice.NONE);
        FrameFile file = FrameFile.open(
                path,
                format,
                Columns.of(
                        stream.definition(),
                        own,
                        !named.isEmpty() || stream.domain().named()),
                notes);
        SortedMap<Long, float[]> steps = new TreeMap<>();
        file.scan((time, values) -> {
            long step = time == null ? steps.size() : origin.history().grid().slot(time) - origin.slot();
            if (step >= horizon && GapFiller.gaps(values).length == values.length) {
                return true;
            }
            if (step < 0
                    || step >= horizon
                    || steps.put(step, named.isEmpty() ? values : columns.adopt(own, values)) != null) {
                throw new InputException(
                        time == null
                                ? "there are more rows than the " + horizon
                                        + " steps of the horizon; --horizon makes it longer"
                                : "%s is repeated, or lies outside the forecast, which is from %s to %s"
                                        .formatted(time, origin.time(0), origin.time(horizon - 1)));
            }
            return true;
        });
        return LongStream.range(0, steps.isEmpty() ? 0 : steps.lastKey() + 1)
                .mapToObj(step -> steps.getOrDefault(step, Tensor.floats(stream.values(), i -> Double.NaN)))
                .toArray(float[][]::new);
    }

    /** The ids in the first row of a table that has fewer columns than a frame has values. Empty for any other. */
    private static List<String> namedColumns(Path path, SignalStream stream) {
        Table table = Tables.open(path, Format.NONE, stream.values());
        int steps = table.head().get(0).columnNamed(List.of("step"));
        if (steps >= 0 && table.head().size() > 1 && table.head().get(1).number(steps) > 1) {
            throw new InputException(
                    "the steps begin at " + table.head().get(1).get(steps) + ", but each from the first needs a row");
        }
        Layout columns = stream.layout().columns();
        List<String> ids = table.head().get(0).cells().stream()
                .map(Cells::id)
                .filter(cell -> columns.indexOf(cell) >= 0)
                .toList();
        return table.isArray()
                        || ids.size() >= columns.size()
                        || table.head().get(0).size() > ids.size() + 2
                ? List.of()
                : ids;
    }
}
