package tfm.core.spectrum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.definition.DomainSettings;
import tfm.core.domain.Domain;
import tfm.core.domain.Edge;
import tfm.core.domain.Graph;
import tfm.core.domain.Layout;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

class BasisTest {
    @Property(seed = "1", tries = 30)
    void aPathHasItsKnownEigenvalues(@ForAll @IntRange(min = 1, max = 40) int nodes) {
        double[] expected = IntStream.range(0, nodes)
                .mapToDouble(k -> 2 - 2 * Math.cos(Math.PI * k / nodes))
                .toArray();

        assertThat(Fixtures.basis(Fixtures.path(nodes), null).eigenvalues()).containsExactly(expected, within(1e-10));
    }

    @Test
    void aConstantFrameLiesInTheFirstModeOfAPath() {
        assertThat(Fixtures.basis(Fixtures.path(4), 2).project(new float[] {3, 3, 3, 3}))
                .containsExactly(new float[] {6, 0}, within(1e-5f));
    }

    @Test
    void equalBasesAreHeldOnce() {
        Basis first = Fixtures.basis(Fixtures.path(5), 3);
        assertThat(Fixtures.basis(Fixtures.path(5), 3)).isSameAs(first);
        assertThat(Fixtures.basis(Fixtures.path(5), 2).modes()).isEqualTo(2);
    }

    @Test
    void twoTrianglesHaveTwoHarmonicModesAndLoseNothing() {
        List<Edge> edges = IntStream.range(0, 6)
                .mapToObj(i -> new Edge(i, i / 3 * 3 + (i + 1) % 3, 1e6))
                .toList();
        Basis basis = Fixtures.basis(
                new Domain(
                        Layout.numbered(6),
                        true,
                        Graph.ofEdges(Layout.numbered(6), edges, DomainSettings.Weights.VALUE, note -> {})
                                .laplacian(false)),
                null);
        float[] frame = {1, -2, 3, 40, 5, 6};

        assertThat(basis.harmonic()).isEqualTo(2);
        try (ArrayOps ops = ArrayOps.open()) {
            assertThat(ops.mix(basis.synthesis(), new Tensor(6, 1, 1, basis.project(frame)))
                            .toArray())
                    .containsExactly(frame, within(1e-4f));
        }
    }

    @Test
    void refusesAnIndefiniteMatrixByEntry() {
        Domain domain = Domain.ofLaplacian(Layout.numbered(2), false, new double[][] {{1, -3}, {-3, 1}});

        assertThatThrownBy(() -> Fixtures.basis(domain, null))
                .hasMessageContainingAll("eigenvalue -2.0", "[0, 1] = -3.0");
    }
}
