package tfm.core.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.Fixtures;
import tfm.core.InputException;
import tfm.core.flow.Noise;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.HodgePart;
import tfm.core.tensor.Tensor;

class ComplexTest {
    private static final Layout ABCD = new Layout(List.of("a", "b", "c", "d"));
    private static final List<Edge> TRIANGLE = List.of(new Edge(1, 0, 1), new Edge(1, 2, 1), new Edge(0, 2, 1));

    private final List<String> notes = new ArrayList<>();

    @Property(seed = "1", tries = 100)
    void aBoundaryHasNoBoundary(@ForAll long seed) {
        Complex complex = random(seed);

        for (int order = 1; order <= 3; order++) {
            assertThat(complex.boundary(order + 1).values()).isNotEmpty();
            assertThat(complex.boundary(order)
                            .times(complex.boundary(order + 1))
                            .values())
                    .isEmpty();
        }
    }

    @Property(seed = "1", tries = 40)
    void harmonicModesCountHolesAndThePartsAddUpToTheSignal(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int order) {
        Complex complex = random(seed);
        Basis basis = Fixtures.basis(complex.domain(order), null);
        float[] signal = new Noise(seed).tensor(1, 1, basis.elements()).data();
        float[] harmonic = basis.part(signal, HodgePart.HARMONIC);
        float[] gradient = basis.part(signal, HodgePart.GRADIENT);
        float[] curl = basis.part(signal, HodgePart.CURL);

        assertThat(basis.harmonic()).isEqualTo(complex.betti().get(order));
        assertThat(Tensor.of(1, 1, signal.length, i -> harmonic[i] + gradient[i] + curl[i])
                        .data())
                .containsExactly(signal, within(1e-4f));
        List.of(harmonic, curl)
                .forEach(part -> assertThat(Fixtures.largest(complex.boundary(order), part))
                        .isLessThan(1e-4));
        List.of(harmonic, gradient)
                .forEach(part -> assertThat(
                                Fixtures.largest(complex.boundary(order + 1).transposed(), part))
                        .isLessThan(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"3, 3", "4, 7", "8, 8"})
    void aTriangulatedTorusHasOneTwoAndOneHarmonicModes(int rows, int columns) {
        Grid torus = new Grid(rows, columns, true, true);

        assertThat(IntStream.range(0, 3)
                        .map(order ->
                                Fixtures.basis(torus.domain(order, true), null).harmonic()))
                .containsExactly(1, 2, 1);
        assertThat(Complex.of(Layout.numbered(torus.size()), torus.edges(), torus.triangles(), notes::add)
                        .betti())
                .containsExactly(1, 2, 1);
    }

    @Test
    void elementsKeepTheOrderAndDirectionOfTheirFirstRow() {
        List<Edge> rows = Stream.concat(TRIANGLE.stream(), Stream.of(new Edge(0, 1, 1), new Edge(3, 3, 1)))
                .toList();
        Complex complex = Complex.of(ABCD, rows, List.of(List.of(2, 0, 1)), notes::add);

        assertThat(complex.domain(1).layout().elements()).containsExactly("b->a", "b->c", "a->c");
        assertThat(complex.domain(2).layout().elements()).containsExactly("c->a->b");
        assertThat(complex.boundary(2).toDense().data).containsExactly(-1, 1, -1);
        assertThat(notes).singleElement().asString().contains("dropped 1 repeated");
    }

    @Test
    void aTriangleNeedsItsEdges() {
        assertThatThrownBy(() -> Complex.of(ABCD, TRIANGLE, List.of(List.of(0, 1, 3)), notes::add))
                .isInstanceOf(InputException.class)
                .hasMessage("the triangle a->b->d needs the edge a->d, which is not listed");
    }

    @Test
    void fillingTakesEveryThreeClique() {
        List<Edge> edges = Stream.concat(TRIANGLE.stream(), Stream.of(new Edge(3, 1, 1), new Edge(3, 2, 1)))
                .toList();

        assertThat(Complex.triangles(4, edges)).containsExactly(List.of(0, 1, 2), List.of(1, 2, 3));
    }

    @Test
    void aGapInAFlowIsFilledInItsOwnDirection() {
        List<Edge> road = List.of(new Edge(0, 1, 1), new Edge(2, 1, 1), new Edge(2, 3, 1));

        assertThat(Complex.of(ABCD, road, List.of(), notes::add).domain(1).filled(new float[] {10, Fixtures.NAN, 10}))
                .containsExactly(10, -10, 10);
    }

    /** Some simplices of three to five nodes, with every edge and simplex in a random direction. */
    private static Complex random(long seed) {
        Random random = new Random(seed);
        List<Integer> nodes = new ArrayList<>(IntStream.range(0, 11).boxed().toList());
        List<List<Integer>> simplices = new ArrayList<>();
        List<Edge> edges = new ArrayList<>();
        for (int size : new int[] {5, 4, 4, 3, 3, 3, 3}) {
            Collections.shuffle(nodes, random);
            List<Integer> simplex = List.copyOf(nodes.subList(0, size));
            simplices.add(simplex);
            simplex.forEach(from -> simplex.forEach(to -> edges.add(new Edge(from, to, 1))));
        }
        Collections.shuffle(edges, random);
        return Complex.of(Layout.numbered(nodes.size()), edges, simplices, note -> {});
    }
}
