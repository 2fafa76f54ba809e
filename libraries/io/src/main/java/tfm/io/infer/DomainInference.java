package tfm.io.infer;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.TableSettings;
import tfm.core.domain.Layout;
import tfm.io.domain.EdgeFile;
import tfm.io.domain.MatrixFile;
import tfm.io.file.InputFiles;
import tfm.io.frames.Columns;
import tfm.io.frames.FrameFile;
import tfm.io.frames.FrameTable;
import tfm.io.table.Format;
import tfm.io.table.Row;
import tfm.io.table.Table;
import tfm.io.table.Tables;

/**
 * The user's graph, as far as a draft needs to know it.
 *
 * @param file null if there is none
 * @param key the definition's key for such a file
 * @param ids null unless the file names its nodes
 * @param edges how many a list has, and otherwise 0
 */
public record DomainInference(
        @Nullable Path file, String key, @Nullable Layout ids, int nodes, int edges, boolean distances) {
    private static final int JUDGED_NODES = 40;

    public static DomainInference read(@Nullable Path file) {
        if (file == null) {
            return new DomainInference(null, "correlation", null, 0, 0, false);
        }
        return InputFiles.blame(file, () -> {
            Table table = Tables.open(file, Format.NONE, 0);
            if (isMatrix(table)) {
                MatrixFile matrix = new MatrixFile(table, Format.NONE);
                double[][] values = matrix.values();
                return new DomainInference(
                        file,
                        isLaplacian(values) ? "laplacian" : "adjacency",
                        matrix.ids().orElse(null),
                        values.length,
                        0,
                        isMetric(values));
            }
            EdgeFile list = new EdgeFile(table, Format.NONE, null);
            return new DomainInference(
                    file, "edges", list.nodes(), list.nodes().size(), list.size(), list.hasDistances());
        });
    }

    /** Settles which way the frames lie: by the graph's size, or else by their times, names and shape. */
    public Format orient(Path frames, Format format, Columns own) {
        if (format.settings().transpose() != null) {
            return format;
        }
        FrameFile upright = FrameFile.open(frames, format, own, note -> {});
        int width = upright.table().values();
        if (upright.table().hasTimes() || width == nodes || width == edges) {
            return format;
        }
        int[] rows = {0};
        upright.scan((time, values) -> ++rows[0] <= Math.max(width, nodes + 1));
        if (file == null && rows[0] < width && upright.table().names().isEmpty()) {
            throw format.doubt(
                            "there are %d rows of %d values, so a row could be a frame or an element"
                                    .formatted(rows[0], width),
                            "transpose",
                            "false",
                            "true")
                    .in(frames);
        }
        boolean transposed = file != null && width > nodes && (rows[0] == nodes || rows[0] == nodes + 1);
        return transposed ? new Format(format.settings().with("transpose", "true"), format.voice()) : format;
    }

    public void describe(DefinitionDraft page, FrameSample frames, Format format) {
        page.key("domain", "", "");
        if (file == null) {
            page.file("  " + key, frames.file().path(), "");
            page.key(
                    "  neighbors",
                    "8",
                    "no graph was given, so each column is joined to so many that correlate with it");
            if (!format.settings().equals(TableSettings.NONE)) {
                page.key(
                        "  format",
                        format.settings().given().entrySet().stream()
                                .map(given -> given.getKey() + ": " + DefinitionDraft.scalar(given.getValue()))
                                .collect(Collectors.joining(", ", "{", "}")),
                        "");
            }
            return;
        }
        page.file("  " + key, file, "");
        FrameTable table = frames.file().table();
        Optional<List<String>> names = table.names();
        if (names.map(own -> own.stream().allMatch(id -> id.contains("->")))
                .orElse(table.values() == edges && edges != nodes)) {
            page.guess("  order", "1", "there is a column for each edge, so the values are flows along them");
            page.key("  triangles", "fill", "three nodes that are all joined enclose no hole");
            return;
        }
        if (distances) {
            page.guess(
                    "  weights",
                    "distance",
                    "the values look like lengths, so near nodes are tied more strongly; else 'value' or 'none'");
        } else if (!key.equals("laplacian")) {
            page.key("  weights", "value", "a larger value ties two nodes more strongly; else 'distance' or 'none'");
        }
        if (names.isPresent()) {
            page.list(
                    "  ids",
                    names.get(),
                    ids == null
                            ? "the frames' columns, taken to be in the order of the matrix"
                            : "the frames' columns");
        } else if (table.values() > nodes
                && ids != null
                && ids.elements().stream()
                        .allMatch(id -> id.matches("\\d{1,6}") && Integer.parseInt(id) < table.values())) {
            page.key("  nodes", Integer.toString(table.values()), "the frames' columns, of which some have no edge");
        }
    }

    /** A list has two or three columns, or names them. A matrix that small must have an even diagonal and be symmetric. */
    private static boolean isMatrix(Table table) {
        Row first = table.head().get(0);
        int width = first.size();
        List<Row> rows = width > 4 ? List.of() : table.rows(width + 1);
        if (EdgeFile.recognizes(table)) {
            return false;
        } else if (width > 3) {
            return width > 4 || rows.size() <= width + 1;
        }
        return rows.size() == width
                && IntStream.range(0, width * width)
                        .allMatch(cell -> rows.get(cell / width)
                                .get(cell % width)
                                .equals(rows.get(cell % width).get(cell / width)));
    }

    private static boolean isLaplacian(double[][] matrix) {
        return Arrays.stream(matrix).flatMapToDouble(Arrays::stream).anyMatch(value -> value < 0)
                && IntStream.range(0, matrix.length)
                        .allMatch(i -> IntStream.range(0, matrix.length).allMatch(j -> i == j || matrix[i][j] <= 0));
    }

    /** Distances are 0 on the diagonal alone, and no detour is shorter. Weights rarely are so. */
    private static boolean isMetric(double[][] matrix) {
        int size = Math.min(matrix.length, JUDGED_NODES);
        return Arrays.stream(matrix[0]).distinct().count() > 3
                && IntStream.range(0, size * size).allMatch(pair -> {
                    int from = pair / size;
                    int to = pair % size;
                    return (matrix[from][to] == 0) == (from == to)
                            && IntStream.range(0, size)
                                    .allMatch(via -> matrix[from][to] <= 1.05 * (matrix[from][via] + matrix[via][to]));
                });
    }
}
