package tfm.core.definition;

import static tfm.core.definition.SettingException.check;
import static tfm.core.definition.SettingException.checkRange;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a stream's graph or complex comes from. Files are named relative to the definition. */
public record DomainSettings(
        @Setting(help = "A file with rows of from, to and an optional value.") @Nullable
        String edges,

        @Setting(help = "A file with a square matrix of weights or distances.") @Nullable
        String adjacency,

        @Setting(help = "A file with a symmetric positive semi-definite matrix, used as it is.") @Nullable
        String laplacian,

        @Setting(help = "A file of coordinates. Each point is joined to its nearest `neighbors`.") @Nullable
        String points,

        @Setting(help = "A file of frames. Each column is joined to its most correlated `neighbors`.") @Nullable
        String correlation,

        @Setting(help = "`[ROWS, COLUMNS]`, numbered row by row.") @Nullable
        List<Integer> grid,

        @Setting(help = "Closes the grid into a torus.", fallback = "false")
        boolean wrap,

        @Setting(
                help =
                        "What an edge's value means at order 0: `none` ignores it, `value` is a weight, `distance` a length.",
                fallback = "value")
        Weights weights,

        @Setting(
                help = "How many others each node keeps, with `points`, `correlation` or a matrix of distances.",
                fallback = "8")
        int neighbors,

        @Setting(help = "A file that lists the node ids in column order, or just their count.") @Nullable
        String nodes,

        @Setting(help = "In place of `nodes`: the ids themselves, as a list.") @Nullable
        List<String> ids,

        @Setting(
                help =
                        "How to read the file of `edges`, `adjacency`, `laplacian`, `points` or `correlation`, where that is in doubt.")
        @Nullable
        TableSettings format,

        @Setting(help = "The same keys as `format`, for the file of `nodes`.") @Nullable
        TableSettings nodesFormat,

        @Setting(
                help =
                        "With `true`, each row of `edges` is an element at order 1, also beside an opposite or parallel one.",
                fallback = "false")
        boolean parallel,

        @Setting(help = "A file with rows of three nodes, or `fill` for every 3-clique. `fill` triangulates a grid.")
        @Nullable
        String triangles,

        @Setting(help = "A file with a simplex of any size in each row.") @Nullable
        String simplices,

        @Setting(
                help =
                        "With `true`, `points` and `triangles` are a surface, with the cotangent Laplacian and lumped masses.",
                fallback = "false")
        boolean mesh,

        @Setting(help = "The signal lives on: 0 nodes, 1 edges, 2 triangles, and so on.", fallback = "0")
        int order,

        @Setting(
                help = "At order 0, use the symmetric normalized Laplacian. A `laplacian` file ignores this.",
                fallback = "true")
        boolean normalize,

        @Setting(help = "How many of the lowest modes to keep: by default all up to 2,000 elements, and 500 above.")
        @Nullable
        Integer modes) {

    /** How a listed value becomes an edge's weight. */
    public enum Weights {
        NONE,
        VALUE,
        DISTANCE
    }

    public DomainSettings {
        long sources = Stream.of(edges, adjacency, laplacian, points, correlation, grid)
                .filter(Objects::nonNull)
                .count();
        check(
                sources == 1,
                "",
                "needs exactly one of edges, adjacency, laplacian, points, correlation and grid, but has " + sources);
        check(nodes == null || ids == null, "ids", "replaces nodes, so give only one of them");
        ids = ids == null ? null : List.copyOf(ids);
        checkRange("neighbors", neighbors, 1, StreamDefinition.MAX_VALUES);
        checkRange("modes", modes, 1, StreamDefinition.MAX_VALUES);
        checkRange("order", order, 0, 15);
        boolean higher = triangles != null || simplices != null;
        check(
                laplacian == null || (order == 0 && !higher),
                "laplacian",
                "is used as it is, so it takes no order, triangles or simplices");
        check(order < 2 || higher, "order", "is " + order + ", which needs triangles or simplices");
        if (mesh) {
            check(
                    points != null && triangles != null && !triangles.equals("fill") && simplices == null,
                    "mesh",
                    "needs a file of points and a file of triangles, and takes no simplices");
            check(order == 0, "mesh", "needs a signal on the vertices, at order 0");
        }
        check(!parallel || (edges != null && order == 1), "parallel", "needs edges and 'order: 1'");
        grid = grid == null ? null : List.copyOf(grid);
        checkGrid(grid, wrap);
    }

    private static void checkGrid(@Nullable List<Integer> grid, boolean wrap) {
        if (grid == null) {
            check(!wrap, "wrap", "needs a grid");
            return;
        }
        check(grid.size() == 2 && Collections.min(grid) > 0, "grid", "is " + grid + ", but must be [ROWS, COLUMNS]");
        check(!wrap || !grid.contains(2), "wrap", "cannot close a side of 2 nodes");
    }

    /** Whether the triangles are made, and not listed. */
    public boolean fills() {
        return "fill".equals(triangles);
    }
}
