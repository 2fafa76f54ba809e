package tfm.cli.offline;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.TableSettings;
import tfm.io.infer.DomainInference;
import tfm.io.infer.GraphFile;
import tfm.io.table.Format;

/** The options that tell {@code init} of the user's graph. */
final class GraphOptions {
    @Option(
            names = "--edges",
            paramLabel = "FILE",
            description =
                    "The graph, as a list of edges or a square matrix. Default: columns that correlate are joined.")
    private @Nullable Path edges;

    @Option(
            names = "--edges-format",
            paramLabel = "KEY=VALUE",
            description = "How to read that file, with a key of domain.format such as fromColumn=u.")
    private Map<String, String> edgesFormat = new LinkedHashMap<>();

    @Option(
            names = "--weights",
            paramLabel = "none|value|distance",
            description = "What the graph's values are. Default: from their column's name.")
    private DomainSettings.@Nullable Weights weights;

    @Option(
            names = "--nodes",
            paramLabel = "FILE",
            description = "The ids of the frames' columns, if those have no names.")
    private @Nullable Path nodes;

    @Option(
            names = "--nodes-format",
            paramLabel = "KEY=VALUE",
            description = "How to read that file, such as header=true.")
    private Map<String, String> nodesFormat = new LinkedHashMap<>();

    DomainInference read() {
        return new DomainInference(
                edges == null
                        ? null
                        : GraphFile.read(edges, new Format(TableSettings.of(edgesFormat), Format.Voice.EDGES_FLAG)),
                nodes == null
                        ? null
                        : DomainInference.NodeList.read(
                                nodes, new Format(TableSettings.of(nodesFormat), Format.Voice.NODES_FLAG)),
                weights);
    }
}
