package tfm.core.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static tfm.core.Fixtures.NAN;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;

class DomainTest {
    @Test
    void fillsAGapWithItsNeighborsMean() {
        assertThat(Fixtures.path(4).filled(new float[] {10, NAN, 30, 1000})).containsExactly(10, 20, 30, 1000);
    }

    @Test
    void fillsALongGapFromBothEnds() {
        assertThat(Fixtures.path(5).filled(new float[] {10, NAN, NAN, NAN, 30})).containsExactly(10, 10, 20, 30, 30);
    }

    @Test
    void fillsALoneNodeWithTheMeanAndAnEmptyFrameWithZeros() {
        Domain domain =
                Domain.ofLaplacian(Layout.numbered(3), false, new double[][] {{1, -1, 0}, {-1, 1, 0}, {0, 0, 0}});

        assertThat(domain.filled(new float[] {2, 4, NAN})).containsExactly(2, 4, 3);
        assertThat(domain.filled(new float[] {NAN, NAN, NAN})).containsExactly(0, 0, 0);
    }

    @Test
    void refusesAnAsymmetricLaplacianByEntry() {
        assertThatThrownBy(() -> Domain.ofLaplacian(Layout.numbered(2), false, new double[][] {{1, -1}, {0, 1}}))
                .hasMessageContaining("entry [0, 1] is -1.0 and entry [1, 0] is 0.0");
    }

    @Test
    void findsAnIdInAnyCaseUnlessThatIsAmbiguous() {
        Layout layout = new Layout(List.of("North", "ab", "AB"));

        assertThat(Stream.of(" north ", "ab", "AB", "Ab", "south").map(layout::indexOf))
                .containsExactly(0, 1, 2, -1, -1);
    }
}
