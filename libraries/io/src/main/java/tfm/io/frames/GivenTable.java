package tfm.io.frames;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
import tfm.io.table.Row;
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
                TableSettings.of(named.isEmpty() ? Map.of() : Map.of("header", "true"))
                        .with("transpose", "false")
                        .with("emptyRows", "missing"),
                Format.Voice.NONE);
        FrameFile file = FrameFile.open(
                path,
                format,
                Columns.of(
                        stream.definition(),
                        own,
                        !named.isEmpty() || stream.domain().named()),
                notes);
        if (file.table() instanceof WideTable wide && !wide.hasTimes()) {
            InputFiles.blame(path, () -> checkSteps(wide));
        }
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

    /** A column that numbers the rows must count the steps from 0 or 1, or a value would land on another step than was meant. */
    private static WideTable checkSteps(WideTable wide) {
        List<Row> body =
                wide.table().head().stream().skip(wide.header() ? 1 : 0).toList();
        if (Arrays.stream(wide.order()).noneMatch(column -> column == 0)
                && body.stream().allMatch(row -> Cells.isInteger(row.get(0)))) {
            for (int i = 0; i < body.size(); i++) {
                if (body.get(i).number(0) != i + (body.get(0).number(0) == 0 ? 0 : 1)) {
                    throw body.get(i)
                            .error("the step is " + body.get(i).get(0)
                                    + ", but each step from the first needs a row, with gaps where nothing is given");
                }
            }
        }
        return wide;
    }

    /** The ids in the first row of a table that has fewer columns than a frame has values. Empty for any other. */
    private static List<String> namedColumns(Path path, SignalStream stream) {
        Table table = Tables.open(path, Format.NONE, stream.values());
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
