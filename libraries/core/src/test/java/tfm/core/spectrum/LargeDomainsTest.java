package tfm.core.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.Fixtures;
import tfm.core.InputException;
import tfm.core.definition.DomainSettings;
import tfm.core.domain.Complex;
import tfm.core.domain.Domain;
import tfm.core.domain.Edge;
import tfm.core.domain.Graph;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.core.flow.Noise;
import tfm.core.tensor.SparseMatrix;

/** The two solvers for large domains, against closed forms and the dense solver. */
class LargeDomainsTest {
    @ParameterizedTest
    @CsvSource({"5, 4, false, false", "6, 5, true, false", "4, 4, true, true", "1, 7, true, false"})
    void theProductBasisIsTheGridsOwn(int rows, int columns, boolean wrap, boolean normalize) {
        Domain domain = new Grid(rows, columns, wrap, false).domain(0, normalize);
        List<Mode> product = GridEigensolver.lowest(domain, domain.size()).orElseThrow();
        Basis basis = Fixtures.basis(domain, null);
        float[] frame = new Noise(1).tensor(1, 1, 3 * domain.size()).data();

        assertThat(values(product, domain.size()))
                .containsExactly(
                        values(DenseEigensolver.all(domain.laplacian().toDense()), domain.size()), within(1e-12));
        product.forEach(mode -> assertThat(residual(domain.laplacian(), mode)).isLessThan(1e-12));
        assertThat(basis.restore(basis.project(new float[][] {frame}))[0]).containsExactly(frame, within(1e-5f));
    }

    @Test
    void aNormalizedGridWithBordersHasNoProductBasis() {
        assertThat(GridEigensolver.lowest(new Grid(3, 3, false, false).domain(0, true), 9))
                .isEmpty();
    }

    @Test
    void everyCopyOfATorusEigenvalueIsFound() {
        SparseMatrix torus = new Grid(36, 36, true, false).domain(0, false).laplacian();
        double[] expected = IntStream.range(0, 36 * 36)
                .mapToDouble(
                        i -> 4 - 2 * Math.cos(Math.PI * Math.floorDiv(i, 36) / 18) - 2 * Math.cos(Math.PI * i / 18))
                .sorted()
                .limit(50)
                .toArray();
        List<Double> reported = new ArrayList<>();

        List<Mode> modes = BlockEigensolver.lowest(torus, torus, 50, (fraction, activity) -> reported.add(fraction));

        assertThat(values(modes, 50)).containsExactly(expected, within(1e-10));
        modes.forEach(mode -> assertThat(residual(torus, mode)).isLessThan(1e-6));
        assertThat(reported).hasSizeGreaterThan(1).isSorted();
    }

    @ParameterizedTest
    @CsvSource({"40, 30, 60, 40", "400, 3, 20, 20", "600, 2, 700, 600"})
    void everyComponentIsFound(int components, int length, int modes, int harmonic) {
        List<Edge> edges = IntStream.range(0, components * length)
                .filter(i -> i % length > 0)
                .mapToObj(i -> new Edge(i - 1, i, 1))
                .toList();
        Layout nodes = Layout.numbered(components * length);
        Basis basis = Fixtures.basis(
                new Domain(
                        nodes,
                        true,
                        Graph.ofNeighbors(nodes, edges, DomainSettings.Weights.NONE, note -> {})
                                .laplacian(false)),
                modes);

        assertThat(basis.harmonic()).isEqualTo(harmonic);
        assertThat(basis.eigenvalues()[modes - 1])
                .isCloseTo(harmonic == modes ? 0 : 2 - 2 * Math.cos(Math.PI / length), within(1e-9));
    }

    @Test
    void gradientsAndCurlsStayApartInAPartialBasis() {
        Grid grid = new Grid(20, 20, true, true);
        Complex complex = Complex.of(Layout.numbered(400), grid.edges(), grid.triangles(), note -> {});
        Basis basis = Fixtures.basis(complex.domain(1), 100);
        float[] signal = new Noise(1).tensor(1, 1, 1200).data();

        assertThat(basis.harmonic()).isEqualTo(2);
        assertThat(basis.parts()).contains(HodgePart.GRADIENT, HodgePart.CURL);
        assertThat(Fixtures.largest(complex.boundary(1), basis.part(signal, HodgePart.CURL)))
                .isLessThan(1e-4);
        assertThat(Fixtures.largest(complex.boundary(2).transposed(), basis.part(signal, HodgePart.GRADIENT)))
                .isLessThan(1e-4);
    }

    @Test
    void tooManyModesAreRefusedAtOnce() {
        assertThatThrownBy(() -> Fixtures.basis(Fixtures.path(6000), 3000))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("at most 2000 modes");
    }

    private static double[] values(List<Mode> modes, int count) {
        return modes.stream().mapToDouble(Mode::value).limit(count).toArray();
    }

    private static double residual(SparseMatrix matrix, Mode mode) {
        double[] miss =
                Arrays.stream(mode.vector()).map(entry -> -mode.value() * entry).toArray();
        IntStream.range(0, miss.length)
                .forEach(row -> matrix.row(row, (column, value) -> miss[row] += value * mode.vector()[column]));
        return Arrays.stream(miss).map(Math::abs).max().orElseThrow();
    }
}
