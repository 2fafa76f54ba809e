package tfm.io.domain;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.TableSettings;
import tfm.core.domain.Complex;
import tfm.core.domain.Domain;
import tfm.core.domain.Edge;
import tfm.core.domain.Graph;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.core.domain.Mesh;
import tfm.core.domain.Neighbors;
import tfm.io.file.InputFiles;
import tfm.io.frames.Columns;
import tfm.io.frames.FrameFile;
import tfm.io.table.Format;
import tfm.io.table.Tables;

/** Builds a definition's domain: first its nodes and edges, from whichever source it names, and then what lies on them. */
final class DomainFiles {
    private final Path path;
    private final StreamDefinition definition;
    private final Consumer<String> notes;
    private final Optional<NodeFile> listed;

    /** A graph's complex is only made if its holes are to be counted, since filling a dense one takes long. */
    record Parts(Domain domain, Supplier<Optional<Complex>> complex, NodePositions places) {}

    private record Points(NodeFile nodes, double[][] inSpace) {}

    /** The edges are in the order and direction that a signal on them has. */
    private record Skeleton(NodeFile nodes, List<Edge> edges, Supplier<Graph> graph, Optional<List<String>> links) {
        Skeleton(NodeFile nodes, Graph graph) {
            this(nodes, graph.edges(), () -> graph, Optional.empty());
        }
    }

    DomainFiles(Path path, StreamDefinition definition, Consumer<String> notes) {
        this.path = path;
        this.definition = definition;
        this.notes = notes;
        listed = listedNodes();
    }

    Parts read() {
        DomainSettings settings = definition.domain();
        if (settings.laplacian() != null) {
            return new Parts(
                    matrix(
                            settings.laplacian(),
                            (nodes, matrix) -> Domain.ofLaplacian(nodes.layout(), nodes.named(), matrix)),
                    Optional::empty,
                    listed.map(NodeFile::places).orElse(NodePositions.NONE));
        }
        if (settings.mesh()) {
            return mesh(Objects.requireNonNull(settings.points()), Objects.requireNonNull(settings.triangles()));
        }
        List<Integer> sides = settings.grid();
        Grid grid = sides == null
                ? null
                : InputFiles.blame(path, () -> new Grid(sides.get(0), sides.get(1), settings.wrap(), settings.fills()));
        Skeleton skeleton = grid == null ? skeleton(settings) : skeleton(grid);
        Layout nodes = skeleton.nodes.layout();
        List<List<Integer>> simplices = listedSimplices(settings, nodes);
        Function<Consumer<String>, Complex> complex = noted -> InputFiles.blame(
                path,
                () -> Complex.of(
                        nodes,
                        skeleton.edges,
                        settings.parallel() || skeleton.links.isPresent(),
                        Stream.concat(simplices.stream(), filling(grid, skeleton).stream())
                                .toList(),
                        noted));
        if (settings.order() > 0) {
            Complex built = complex.apply(notes);
            return new Parts(
                    InputFiles.blame(
                            path,
                            () -> skeleton.links
                                    .filter(ids -> settings.order() == 1)
                                    .map(ids -> built.domain(1, ids))
                                    .orElseGet(() -> built.domain(settings.order()))),
                    () -> Optional.of(built),
                    skeleton.nodes.places());
        }
        if (!simplices.isEmpty()) {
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
                () -> Optional.of(complex.apply(note -> {})),
                skeleton.nodes.places());
    }

    private List<List<Integer>> listedSimplices(DomainSettings settings, Layout nodes) {
        return Stream.of(settings.fills() ? null : settings.triangles(), settings.simplices())
                .filter(Objects::nonNull)
                .flatMap(name ->
                        file(
                                name,
                                (file, said) -> SimplexFile.read(file, nodes, !name.equals(settings.simplices()), said))
                                .stream())
                .toList();
    }

    private Parts mesh(String pointsName, String trianglesName) {
        Points points = points(pointsName);
        NodeFile nodes = points.nodes;
        return file(trianglesName, (file, said) -> {
            List<List<Integer>> triangles = SimplexFile.read(file, nodes.layout(), true, said);
            return new Parts(
                    Mesh.domain(nodes.layout(), nodes.named(), points.inSpace, triangles),
                    () -> Optional.of(Complex.of(nodes.layout(), Mesh.edges(triangles), triangles, note -> {})),
                    nodes.places());
        });
    }

    private Points points(String name) {
        return file(name, (points, said) -> {
            PointFile file = new PointFile(Tables.open(points, format(), 0), format());
            NodeFile nodes =
                    nodes(file.nodes(), "there are " + file.nodes().layout().size() + " points");
            said.accept(file.describe());
            return new Points(nodes.at(file.places(nodes)), file.inSpace(nodes));
        });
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
        return new Skeleton(
                nodes.at(NodePositions.of(grid)),
                Graph.ofNeighbors(nodes.layout(), grid.edges(), DomainSettings.Weights.NONE, notes));
    }

    private Skeleton skeleton(DomainSettings settings) {
        if (settings.edges() != null) {
            return ofEdges(settings.edges(), settings.order() > 0 ? DomainSettings.Weights.NONE : settings.weights());
        }
        if (settings.adjacency() != null) {
            return matrix(
                    settings.adjacency(),
                    (nodes, matrix) -> new Skeleton(
                            nodes,
                            Graph.ofMatrix(nodes.layout(), matrix, settings.weights(), settings.neighbors(), notes)));
        }
        boolean distances = settings.weights() == DomainSettings.Weights.DISTANCE;
        if (settings.points() != null) {
            Points points = points(settings.points());
            return file(
                    settings.points(),
                    (file, said) -> new Skeleton(
                            points.nodes,
                            Graph.ofNeighbors(
                                    points.nodes.layout(),
                                    Neighbors.ofPoints(points.inSpace, settings.neighbors()),
                                    distances ? settings.weights() : DomainSettings.Weights.NONE,
                                    notes)));
        }
        FrameFile frames = FrameFile.open(
                InputFiles.beside(path, Objects.requireNonNull(settings.correlation())),
                format(),
                listed.map(nodes -> Columns.of(definition, nodes.layout(), nodes.named()))
                        .orElseGet(() -> Columns.own(definition.zone(), definition.period())),
                notes);
        NodeFile nodes = listed.orElseGet(() -> InputFiles.blame(frames.path(), () -> NodeFile.of(frames.table())));
        List<Edge> edges = Neighbors.ofCorrelation(
                Arrays.stream(frames.values()).map(definition::readings).toList(), settings.neighbors(), distances);
        return new Skeleton(nodes, Graph.ofNeighbors(nodes.layout(), edges, settings.weights(), notes));
    }

    private Skeleton ofEdges(String name, DomainSettings.Weights weights) {
        return file(name, (edges, said) -> {
            EdgeFile file = new EdgeFile(
                    Tables.open(edges, format(), 0),
                    format(),
                    listed.map(NodeFile::layout).orElse(null));
            said.accept(file.describe(weights));
            NodeFile nodes = listed.orElseGet(() -> new NodeFile(file.nodes(), true));
            List<Edge> rows = file.edges(nodes.layout(), weights, said);
            Supplier<Graph> graph = () -> Graph.ofEdges(nodes.layout(), rows, weights, notes);
            return definition.domain().order() > 0
                    ? new Skeleton(nodes, rows, graph, file.linkIds())
                    : new Skeleton(nodes, graph.get());
        });
    }

    /** The listed nodes, which must be as many as the source has, or else the source's own. */
    private NodeFile nodes(NodeFile own, String found) {
        NodeFile nodes = listed.orElse(own);
        if (nodes.layout().size() != own.layout().size()) {
            throw new InputException(
                    found + ", but domain.nodes has " + nodes.layout().size() + " nodes");
        }
        return nodes;
    }

    private Optional<NodeFile> listedNodes() {
        DomainSettings settings = definition.domain();
        List<String> ids = settings.ids();
        if (ids != null) {
            return Optional.of(InputFiles.blame(path, () -> {
                Layout.checkSize(ids.size(), "nodes");
                return new NodeFile(new Layout(ids), true);
            }));
        }
        return Optional.ofNullable(settings.nodes())
                .map(nodes -> nodes.matches("\\d{1,9}")
                        ? InputFiles.blame(path, () -> NodeFile.unnamed(Integer.parseInt(nodes)))
                        : file(
                                nodes,
                                (file, said) -> NodeFile.read(
                                        file,
                                        new Format(
                                                Objects.requireNonNullElse(settings.nodesFormat(), TableSettings.NONE),
                                                Format.Voice.NODES_KEY),
                                        said)));
    }

    private Format format() {
        return new Format(
                Objects.requireNonNullElse(definition.domain().format(), TableSettings.NONE), Format.Voice.DOMAIN_KEY);
    }

    /** The file's name goes in front of the reader's notes and errors. */
    private <T> T file(String name, BiFunction<Path, Consumer<String>, T> reader) {
        Path file = InputFiles.beside(path, name);
        return InputFiles.blame(file, () -> reader.apply(file, note -> notes.accept(name + ": " + note)));
    }

    private <T> T matrix(String name, BiFunction<NodeFile, double[][], T> builder) {
        return file(name, (file, said) -> {
            MatrixFile matrix = new MatrixFile(Tables.open(file, format(), 0), format());
            said.accept(matrix.describe());
            NodeFile nodes = nodes(
                    matrix.nodes(), "the matrix has " + matrix.nodes().layout().size() + " rows");
            return builder.apply(nodes, matrix.values(nodes));
        });
    }
}
