package tfm.cli.files;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Complex;
import tfm.core.domain.Domain;
import tfm.core.domain.Edge;
import tfm.core.domain.Graph;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.core.domain.Neighbors;

/** Builds a definition's domain: first its nodes and edges, from whichever source it names, and then what lies on them. */
record DomainFiles(Path path, StreamDefinition definition, Consumer<String> notes) {
    /** A graph's complex is only made if its holes are to be counted, since filling a dense one takes long. */
    record Parts(Domain domain, Supplier<Optional<Complex>> complex) {}

    /** The edges are in the order and direction that a signal on them has. */
    private record Skeleton(NodeFile nodes, List<Edge> edges, Supplier<Graph> graph) {
        Skeleton(NodeFile nodes, Graph graph) {
            this(nodes, graph.edges(), () -> graph);
        }
    }

    Parts read() {
        DomainSettings settings = definition.domain();
        if (settings.laplacian() != null) {
            return new Parts(
                    file(settings.laplacian(), bytes -> {
                        double[][] matrix = squareMatrix(bytes);
                        NodeFile nodes =
                                nodes(NodeFile.unnamed(matrix.length), "the matrix has " + matrix.length + " rows");
                        return Domain.ofLaplacian(nodes.layout(), nodes.named(), matrix);
                    }),
                    Optional::empty);
        }
        List<Integer> sides = settings.grid();
        Grid grid = sides == null
                ? null
                : InputFiles.blame(path, () -> new Grid(sides.get(0), sides.get(1), settings.wrap(), settings.fills()));
        Skeleton skeleton = grid == null ? skeleton(settings) : skeleton(grid);
        Layout nodes = skeleton.nodes.layout();
        List<List<Integer>> listed = Stream.of(settings.fills() ? null : settings.triangles(), settings.simplices())
                .filter(Objects::nonNull)
                .flatMap(name ->
                        file(name, bytes -> SimplexFile.parse(bytes, nodes, !name.equals(settings.simplices())))
                                .stream())
                .toList();
        Function<Consumer<String>, Complex> complex = noted -> InputFiles.blame(
                path,
                () -> Complex.of(
                        nodes,
                        skeleton.edges,
                        Stream.concat(listed.stream(), filling(grid, skeleton).stream())
                                .toList(),
                        noted));
        if (settings.order() > 0) {
            Complex built = complex.apply(notes);
            return new Parts(InputFiles.blame(path, () -> built.domain(settings.order())), () -> Optional.of(built));
        }
        if (!listed.isEmpty()) {
            notes.accept(
                    "the signal is on the nodes, so the listed simplices only count for the Betti numbers; see domain.order");
        }
        return new Parts(
                new Domain(
                        nodes,
                        skeleton.nodes.named(),
                        skeleton.graph.get().laplacian(settings.normalize()),
                        null,
                        grid),
                () -> Optional.of(complex.apply(note -> {})));
    }

    private List<List<Integer>> filling(@Nullable Grid grid, Skeleton skeleton) {
        if (grid != null) {
            return grid.triangles();
        }
        return definition.domain().fills()
                ? Complex.triangles(skeleton.nodes.layout().size(), skeleton.edges)
                : List.of();
    }

    private Skeleton skeleton(Grid grid) {
        NodeFile nodes = InputFiles.blame(
                path, () -> nodes(NodeFile.unnamed(grid.size()), "the grid has " + grid.size() + " nodes"));
        return new Skeleton(nodes, Graph.ofNeighbors(nodes.layout(), grid.edges(), DomainSettings.Weights.NONE, notes));
    }

    private Skeleton skeleton(DomainSettings settings) {
        if (settings.edges() != null) {
            return ofEdges(settings.edges(), settings.order() > 0 ? DomainSettings.Weights.NONE : settings.weights());
        }
        if (settings.adjacency() != null) {
            return file(settings.adjacency(), bytes -> {
                double[][] matrix = squareMatrix(bytes);
                NodeFile nodes = nodes(NodeFile.unnamed(matrix.length), "the matrix has " + matrix.length + " rows");
                return new Skeleton(
                        nodes, Graph.ofMatrix(nodes.layout(), matrix, settings.weights(), settings.neighbors(), notes));
            });
        }
        boolean distances = settings.weights() == DomainSettings.Weights.DISTANCE;
        if (settings.points() != null) {
            return file(settings.points(), bytes -> {
                PointFile file = new PointFile(bytes);
                NodeFile nodes =
                        nodes(file.nodes(), "there are " + file.nodes().layout().size() + " points");
                notes.accept("took the coordinates from " + file.describeAxes());
                List<Edge> edges = Neighbors.ofPoints(file.inSpace(nodes), settings.neighbors());
                return new Skeleton(
                        nodes,
                        Graph.ofNeighbors(
                                nodes.layout(),
                                edges,
                                distances ? settings.weights() : DomainSettings.Weights.NONE,
                                notes));
            });
        }
        Optional<NodeFile> listed = listedNodes();
        return file(Objects.requireNonNull(settings.correlation()), bytes -> {
            NodeFile nodes = listed.orElseGet(() -> FrameTable.ownColumns(bytes, null));
            FrameTable table = FrameTable.parse(
                    bytes,
                    new Columns(definition.name(), definition.zone(), nodes.layout(), nodes.named()),
                    null,
                    notes);
            List<Edge> edges = Neighbors.ofCorrelation(
                    Arrays.stream(table.values()).map(definition::readings).toList(), settings.neighbors(), distances);
            return new Skeleton(nodes, Graph.ofNeighbors(nodes.layout(), edges, settings.weights(), notes));
        });
    }

    private Skeleton ofEdges(String name, DomainSettings.Weights weights) {
        Optional<NodeFile> listed = listedNodes();
        return file(name, bytes -> {
            EdgeFile file = new EdgeFile(bytes);
            NodeFile nodes = listed.orElseGet(file::nodes);
            List<Edge> rows = file.edges(nodes.layout(), weights);
            Supplier<Graph> graph = () -> Graph.ofEdges(nodes.layout(), rows, weights, notes);
            return definition.domain().order() > 0
                    ? new Skeleton(nodes, rows, graph)
                    : new Skeleton(nodes, graph.get());
        });
    }

    /** The listed nodes, which must be as many as the source has, or else the source's own. */
    private NodeFile nodes(NodeFile own, String found) {
        NodeFile nodes = listedNodes().orElse(own);
        if (nodes.layout().size() != own.layout().size()) {
            throw new InputException(
                    found + ", but domain.nodes has " + nodes.layout().size() + " nodes");
        }
        return nodes;
    }

    private Optional<NodeFile> listedNodes() {
        return Optional.ofNullable(definition.domain().nodes())
                .map(nodes -> nodes.matches("\\d{1,9}")
                        ? NodeFile.unnamed(Integer.parseInt(nodes))
                        : file(nodes, NodeFile::parse));
    }

    private <T> T file(String name, Function<byte[], T> parser) {
        return InputFiles.read(path.resolveSibling(name), parser);
    }

    private static double[][] squareMatrix(byte[] file) {
        double[][] matrix = Npy.recognizes(file)
                ? Npy.read(file)
                : Row.all(file).stream().map(DomainFiles::numbers).toArray(double[][]::new);
        if (matrix.length != matrix[0].length) {
            throw new InputException(matrix.length + " rows of " + matrix[0].length
                    + " values, but the matrix must be square, without labels");
        }
        return matrix;
    }

    private static double[] numbers(Row row) {
        if (row.cells().stream().anyMatch(Row::isMissing)) {
            throw row.error("a cell has no value, but the matrix must be all numbers, without labels");
        }
        return IntStream.range(0, row.size()).mapToDouble(row::number).toArray();
    }
}
