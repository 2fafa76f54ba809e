package tfm.cli.files;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import tfm.cli.terminal.ProgressDisplay;
import tfm.cli.terminal.Terminal;
import tfm.core.InputException;
import tfm.core.definition.DomainSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Graph;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;

/** A definition together with the domain that its files describe. */
public record DefinitionFile(Path path, StreamDefinition definition, Domain domain) {

    /** Nothing is noted unless all of it can be read, so that an error stands alone. */
    public static DefinitionFile read(Path path, Map<String, String> overrides, Consumer<String> notes) {
        StreamDefinition definition =
                InputFiles.read(path, bytes -> StreamDefinition.parse(InputFiles.text(bytes), overrides));
        List<String> noted = new ArrayList<>();
        Domain domain = domain(definition.domain(), path, noted::add);
        noted.forEach(notes);
        return new DefinitionFile(path, definition, domain);
    }

    /** Computes the basis, which takes seconds from about a thousand elements. */
    public Basis basis(Terminal terminal) {
        Duration guess = Duration.ofMillis(Math.round(1500 * Math.pow(domain.size() / 1000.0, 3)));
        try (ProgressDisplay progress = terminal.progress("basis")) {
            return progress.during(
                    guess,
                    domain.size() + " elements",
                    () -> Basis.of(domain.laplacian(), definition.domain().modes()));
        } catch (InputException e) {
            throw e.in(path);
        }
    }

    public SignalStream stream(Terminal terminal) {
        return new SignalStream(definition, domain, basis(terminal));
    }

    private static Domain domain(DomainSettings settings, Path definition, Consumer<String> notes) {
        Optional<NodeFile> listed = Optional.ofNullable(settings.nodes())
                .map(nodes -> nodes.matches("\\d{1,9}")
                        ? NodeFile.unnamed(Integer.parseInt(nodes))
                        : InputFiles.read(definition.resolveSibling(nodes), NodeFile::parse));
        if (settings.edges() != null) {
            return InputFiles.read(definition.resolveSibling(settings.edges()), bytes -> {
                EdgeFile file = new EdgeFile(bytes);
                NodeFile nodes = listed.orElseGet(file::nodes);
                Graph graph = Graph.ofEdges(
                        nodes.layout(), file.edges(nodes.layout(), settings.weights()), settings.weights(), notes);
                return new Domain(nodes.layout(), nodes.named(), graph.laplacian(settings.normalize()));
            });
        }
        return InputFiles.read(
                definition.resolveSibling(Objects.requireNonNullElse(settings.adjacency(), settings.laplacian())),
                bytes -> {
                    double[][] matrix = squareMatrix(bytes);
                    NodeFile nodes = listed.orElseGet(() -> NodeFile.unnamed(matrix.length));
                    if (nodes.layout().size() != matrix.length) {
                        throw new InputException("the matrix has " + matrix.length + " rows, but domain.nodes has "
                                + nodes.layout().size() + " nodes");
                    }
                    if (settings.laplacian() != null) {
                        return Domain.ofLaplacian(nodes.layout(), nodes.named(), matrix);
                    }
                    Graph graph =
                            Graph.ofMatrix(nodes.layout(), matrix, settings.weights(), settings.neighbors(), notes);
                    return new Domain(nodes.layout(), nodes.named(), graph.laplacian(settings.normalize()));
                });
    }

    private static double[][] squareMatrix(byte[] file) {
        double[][] matrix = Npy.recognizes(file)
                ? Npy.read(file)
                : Row.all(file).stream().map(DefinitionFile::numbers).toArray(double[][]::new);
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
