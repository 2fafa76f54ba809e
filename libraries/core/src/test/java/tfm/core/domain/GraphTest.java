package tfm.core.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.definition.DomainSettings.Weights;

class GraphTest {
    private static final Layout THREE = Layout.numbered(3);

    private final List<String> notes = new ArrayList<>();

    @Test
    void mergesRepeatedAndReversedRows() {
        Graph graph = edges(Weights.VALUE, new Edge(0, 1, 5), new Edge(0, 1, 5), new Edge(1, 0, 5), new Edge(1, 2, 5));

        assertThat(graph.laplacian(false).toDense().data).containsExactly(5, -5, 0, -5, 10, -5, 0, -5, 5);
        assertThat(notes).contains("merged 2 repeated or reversed rows, which leaves 2 edges");
    }

    @Test
    void averagesRepeatsThatDisagree() {
        assertThat(edges(Weights.VALUE, new Edge(0, 1, 2), new Edge(1, 0, 4))
                        .laplacian(false)
                        .toDense()
                        .get(0, 1))
                .isEqualTo(-3);
    }

    @Test
    void makesAOneWayRingSymmetric() {
        Graph listed = edges(Weights.VALUE, new Edge(0, 1, 1), new Edge(1, 2, 1), new Edge(2, 0, 1));
        Graph matrix =
                Graph.ofMatrix(THREE, new double[][] {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}, Weights.VALUE, 8, notes::add);

        for (Graph ring : List.of(listed, matrix)) {
            assertThat(Fixtures.basis(new Domain(Layout.numbered(3), true, ring.laplacian(false)), null)
                            .eigenvalues())
                    .containsExactly(new double[] {0, 3, 3}, within(1e-12));
        }
        assertThat(notes).hasSize(2).allMatch(note -> note.contains("symmetric"));
    }

    @Test
    void keepsAndNamesANodeWithOnlyASelfLoop() {
        Graph graph = edges(Weights.VALUE, new Edge(0, 1, 4), new Edge(2, 2, 1));

        assertThat(graph.laplacian(true).toDense().data).containsExactly(1, -1, 0, -1, 1, 0, 0, 0, 0);
        assertThat(notes).contains("kept without a neighbor: node 2");
    }

    @Test
    void turnsDistancesIntoGaussianWeights() {
        // The mean square of 1 and 7 is 25.
        DMatrixRMaj laplacian = edges(Weights.DISTANCE, new Edge(0, 1, 1), new Edge(1, 2, 7))
                .laplacian(false)
                .toDense();

        assertThat(laplacian.get(0, 1)).isCloseTo(-Math.exp(-1 / 25.0), within(1e-12));
        assertThat(laplacian.get(1, 2)).isCloseTo(-Math.exp(-49 / 25.0), within(1e-12));
    }

    @Test
    void keepsOnlyTheNearestOfAFullDistanceMatrix() {
        double[][] distances = {{0, 1, 9}, {1, 0, 2}, {9, 2, 0}};
        DMatrixRMaj laplacian = Graph.ofMatrix(THREE, distances, Weights.DISTANCE, 1, notes::add)
                .laplacian(false)
                .toDense();

        assertThat(laplacian.get(0, 2)).isZero();
        assertThat(laplacian.get(1, 2)).isCloseTo(-Math.exp(-4 / 2.5), within(1e-12));
    }

    @Test
    void refusesANegativeWeightByName() {
        assertThatThrownBy(() -> edges(Weights.VALUE, new Edge(1, 2, -4)))
                .hasMessageContaining("from 1 to 2 has the value -4.0");
    }

    private Graph edges(Weights weights, Edge... rows) {
        return Graph.ofEdges(THREE, List.of(rows), weights, notes::add);
    }
}
