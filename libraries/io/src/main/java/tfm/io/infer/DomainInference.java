package tfm.io.infer;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.DomainSettings;
import tfm.core.domain.Layout;
import tfm.io.domain.EdgeFile;
import tfm.io.domain.NodeFile;
import tfm.io.file.InputFiles;
import tfm.io.frames.Columns;
import tfm.io.frames.FrameFile;
import tfm.io.frames.FrameTable;
import tfm.io.table.Cells;
import tfm.io.table.Format;
import tfm.io.table.Role;

/**
 * Works out a draft's domain: what the frames' columns are in the user's graph.
 *
 * @param graph null if there is none
 * @param listed null unless a file lists the nodes
 * @param weights null unless the user has said what the graph's values are
 */
public record DomainInference(
        @Nullable GraphFile graph, @Nullable NodeList listed, DomainSettings.@Nullable Weights weights) {
    /** A file with the ids of the frames' columns. */
    public record NodeList(Path path, Format format, int size) {
        public static NodeList read(Path path, Format format) {
            return new NodeList(
                    path,
                    format,
                    InputFiles.blame(path, () -> NodeFile.read(path, format, note -> {}))
                            .layout()
                            .size());
        }
    }

    /** Settles which way the frames lie: by the graph's size, or else by their times, names and shape. */
    public Format orient(Path frames, Format format, Columns own) {
        if (format.settings().transpose() != null) {
            return format;
        }
        int nodes = listed != null ? listed.size : graph == null ? 0 : graph.nodes();
        FrameFile upright = FrameFile.open(frames, format, own, note -> {});
        int width = upright.table().values();
        if (upright.table().hasTimes() || width == nodes || (graph != null && width == graph.edges())) {
            return format;
        }
        int[] rows = {0};
        upright.scan((time, values) -> ++rows[0] <= Math.max(width, nodes + 1));
        if (nodes == 0 && rows[0] < width && upright.table().names().isEmpty()) {
            throw format.doubt(
                            "there are %d rows of %d values, so a row could be a frame or an element"
                                    .formatted(rows[0], width),
                            "transpose",
                            "false",
                            "true")
                    .in(frames);
        }
        return width > nodes && (rows[0] == nodes || rows[0] == nodes + 1) ? format.with("transpose", "true") : format;
    }

    public void describe(DefinitionDraft page, FrameFile frames, Format format) {
        page.key("domain", "", "");
        if (graph == null) {
            page.file("  correlation", frames.path(), "");
            page.key(
                    "  neighbors",
                    "8",
                    "no graph was given, so each column is joined to so many that correlate with it");
            page.format("  format", format);
        } else {
            page.file("  " + graph.key(), graph.path(), "");
            if (listed == null && graph.list() != null && describeLinks(page, graph, graph.list(), frames.table())) {
                return;
            }
            page.format("  format", graph.format());
            describeWeights(page, graph);
            if (listed == null) {
                describeNodes(page, graph, frames);
            }
        }
        if (listed != null) {
            if (listed.size == frames.table().values() + 1) {
                throw new InputException("%s lists %d nodes, but the frames have %d columns%s"
                        .formatted(
                                listed.path,
                                listed.size,
                                listed.size - 1,
                                listed.format.hint("takes its first line as a header", "header", "true")));
            }
            page.file("  nodes", listed.path, "the ids of the frames' columns");
            page.format("  nodesFormat", listed.format);
        }
    }

    /** Returns whether there is a column for each edge: by the edges' own names, by names such as a->b, or by their number. */
    private static boolean describeLinks(DefinitionDraft page, GraphFile graph, EdgeFile list, FrameTable table) {
        Optional<List<String>> names = table.names();
        Layout nodes = list.nodes();
        boolean mayBeNodes = names.map(own -> own.stream().allMatch(id -> nodes.indexOf(id) >= 0))
                .orElse(table.values() == nodes.size());
        Optional<String> idColumn = names.flatMap(list::columnOf);
        boolean mayBeEdges = idColumn.isPresent()
                || names.map(own -> own.stream().allMatch(id -> id.contains("->")))
                        .orElse(table.values() == list.size());
        if (mayBeNodes && mayBeEdges && graph.format().settings().idColumn() == null) {
            page.guess("  order", "0", "the columns fit the nodes and the edges alike, and are taken as nodes; else 1");
            return false;
        } else if (!mayBeEdges) {
            return false;
        }
        page.format(
                "  format",
                idColumn.map(column -> graph.format().with(Role.ID.key(), column))
                        .orElse(graph.format()));
        page.guess("  order", "1", "there is a column for each edge, so the values are flows along them");
        if (table.values() > list.pairs()) {
            page.key("  parallel", "true", "opposite and parallel links each have their own value");
        }
        page.key("  triangles", "fill", "three nodes that are all joined enclose no hole");
        return true;
    }

    private void describeWeights(DefinitionDraft page, GraphFile file) {
        if (weights != null) {
            page.key("  weights", weights.name().toLowerCase(Locale.ROOT), "what the graph's values are");
        } else if (file.weights() == DomainSettings.Weights.DISTANCE) {
            page.guess(
                    "  weights",
                    "distance",
                    "the values look like lengths, so near nodes are tied more strongly; else 'value' or 'none'");
        } else if (file.unbounded() && !file.key().equals("laplacian")) {
            page.guess(
                    "  weights",
                    "value",
                    "a larger value is taken to tie two nodes more strongly; for lengths, use 'distance'");
        } else if (!file.key().equals("laplacian")) {
            page.key("  weights", "value", "a larger value ties two nodes more strongly; else 'distance' or 'none'");
        }
    }

    /** Columns without names can only be bound to a list's nodes if those count them, from 0 or from 1. */
    private static void describeNodes(DefinitionDraft page, GraphFile graph, FrameFile frames) {
        int width = frames.table().values();
        Optional<List<String>> names = frames.table().names();
        if (names.isPresent()) {
            page.list(
                    "  ids",
                    names.get(),
                    graph.ids() == null
                            ? "the frames' columns, taken to be in the order of the matrix"
                            : "the frames' columns");
        } else if (graph.list() != null && width >= graph.nodes()) {
            List<String> ids = graph.list().nodes().elements();
            LongSummaryStatistics span = ids.stream()
                    .mapToLong(id -> Cells.isInteger(id) ? Long.parseLong(id) : -1)
                    .summaryStatistics();
            if (!(span.getMin() == 0
                    ? span.getMax() < width
                    : span.getMin() == 1 && span.getMax() == width && width == ids.size())) {
                throw new InputException(
                        "%s: the columns have no names, and %s has ids such as %s that do not count them; list the id of each column in a file, and give it with --nodes FILE"
                                .formatted(frames.path(), graph.path(), Cells.shown(ids.get(0))));
            } else if (width > ids.size()) {
                page.key("  nodes", Integer.toString(width), "the frames' columns, of which some have no edge");
            }
        }
    }
}
