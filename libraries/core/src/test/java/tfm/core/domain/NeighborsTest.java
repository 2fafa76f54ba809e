package tfm.core.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;

class NeighborsTest {
    @Test
    void eachPointIsJoinedToItsNearest() {
        double[][] points = {{0, 0}, {3, 4}, {3, 5}, {-6, -8}};

        assertThat(Neighbors.ofPoints(points, 1))
                .containsExactly(new Edge(0, 1, 5), new Edge(1, 2, 1), new Edge(2, 1, 1), new Edge(3, 0, 10));
    }

    @Test
    void columnsAreJoinedOnlyWhereTheyRiseTogether() {
        // The second column is twice the first, the third its opposite, and the fourth constant.
        List<float[]> frames =
                List.of(new float[] {1, 2, -1, 7}, new float[] {2, Fixtures.NAN, -2, 7}, new float[] {3, 6, -3, 7});

        assertThat(Neighbors.ofCorrelation(frames, 2, false))
                .extracting(edge -> edge.from() + ">" + edge.to() + " " + (float) edge.value())
                .containsExactly("0>1 1.0", "1>0 1.0");
    }
}
