package tfm.core.definition;

import static tfm.core.definition.SettingException.check;
import static tfm.core.definition.SettingException.checkRange;

import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a stream's graph comes from. Files are named relative to the definition. */
@Reserved({"order=0", "triangles", "simplices", "points", "correlation", "grid", "wrap"})
public record DomainSettings(
        @Setting(help = "A file with rows of from, to and an optional value.") @Nullable
        String edges,

        @Setting(help = "A file with a square matrix of weights or distances.") @Nullable
        String adjacency,

        @Setting(help = "A file with a symmetric positive semi-definite matrix, used as it is.") @Nullable
        String laplacian,

        @Setting(
                help = "What an edge's value means: `none` ignores it, `value` is a weight, `distance` a length.",
                fallback = "value")
        Weights weights,

        @Setting(help = "With a matrix of distances: how many nearest nodes each node keeps.", fallback = "8")
        int neighbors,

        @Setting(help = "A file that lists the node ids in column order, or just their count.") @Nullable
        String nodes,

        @Setting(help = "Use the symmetric normalized Laplacian. A `laplacian` file ignores this.", fallback = "true")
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
        long sources =
                Stream.of(edges, adjacency, laplacian).filter(Objects::nonNull).count();
        check(sources == 1, "", "needs exactly one of edges, adjacency and laplacian, but has " + sources);
        checkRange("neighbors", neighbors, 1, StreamDefinition.MAX_VALUES);
        checkRange("modes", modes, 1, StreamDefinition.MAX_VALUES);
    }
}
