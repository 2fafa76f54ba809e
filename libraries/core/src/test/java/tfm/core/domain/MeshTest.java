package tfm.core.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.junit.jupiter.api.Test;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.model.DomainFile;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class MeshTest {
    /** Rings and sectors, whose triangles differ tenfold in area, so that equal masses would fail. */
    @Test
    void aSphereHasTheEigenvaluesOfTheSphericalHarmonics() {
        double[] eigenvalues = Basis.of(sphere(40, 80), 36, Progress.SILENT).eigenvalues();

        for (int mode = 0; mode < 36; mode++) {
            int degree = (int) Math.sqrt(mode);
            assertThat(eigenvalues[mode]).isCloseTo(degree * (degree + 1), withinPercentage(2));
        }
    }

    @Test
    void aConstantIsTheFirstModeAndSurvivesTheStoredBasis() {
        StreamDefinition definition =
                StreamDefinition.parse("{name: s, domain: {points: p, triangles: t, mesh: true, modes: 4}}");
        SignalStream stream =
                DomainFile.decode(definition, DomainFile.encode(SignalStream.of(definition, sphere(6, 8))));
        float[] level = Tensor.floats(stream.values(), i -> 3);
        float[] gaps = Tensor.floats(stream.values(), i -> i % 5 == 0 ? Double.NaN : 3);

        float[] coefficients = stream.basis().project(level);

        assertThat(coefficients)
                .containsExactly(new float[] {3 * (float) Math.sqrt(level.length), 0, 0, 0}, within(1e-4f));
        assertThat(stream.basis().restore(new float[][] {coefficients})[0]).containsExactly(level, within(1e-4f));
        assertThat(stream.domain().filled(gaps)).containsExactly(level, within(0.02f));
    }

    @Test
    void anEdgeBetweenObtuseAnglesDoesNotTurnTheSignOfAFilledGap() {
        Domain kite = Mesh.domain(
                Layout.numbered(4),
                false,
                new double[][] {{0, 0}, {4, 0}, {2, 1}, {2, -1}},
                List.of(List.of(0, 1, 2), List.of(0, 1, 3)));

        assertThat(kite.filled(new float[] {Float.NaN, 100, 100, 100})[0]).isCloseTo(100, within(1e-3f));
    }

    @Test
    void theVectorsMultiplyEachChannelWithoutTheMasses() {
        Basis basis = Basis.of(sphere(6, 8), 1, Progress.SILENT);
        float[] twoChannels = new float[2 * 42];
        twoChannels[1] = 1;

        // The first mode is the constant 1 / √42, since the masses have the mean 1.
        assertThat(basis.timesVectors(new float[][] {twoChannels})[0])
                .containsExactly(new float[] {0, (float) (1 / Math.sqrt(42))}, within(1e-5f));
    }

    @Test
    void aFlatTriangleAndALoneVertexAreRefused() {
        double[][] points = {{0, 0}, {1, 0}, {2, 0}, {0, 1}};

        assertThatThrownBy(() -> Mesh.domain(Layout.numbered(4), false, points, List.of(List.of(0, 1, 2))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("[0, 1, 2] has no area");
        assertThatThrownBy(() -> Mesh.domain(Layout.numbered(4), false, points, List.of(List.of(0, 1, 3))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("vertex 2 is in no triangle");
    }

    /** The poles are the last two vertices. */
    private static Domain sphere(int rings, int sectors) {
        int north = (rings - 1) * sectors;
        IntBinaryOperator vertex = (ring, sector) ->
                ring == 0 ? north : ring == rings ? north + 1 : (ring - 1) * sectors + sector % sectors;
        double[][] points = new double[north + 2][];
        List<List<Integer>> triangles = new ArrayList<>();
        for (int ring = 0; ring <= rings; ring++) {
            for (int sector = 0; sector < sectors; sector++) {
                double down = Math.PI * ring / rings;
                double around = 2 * Math.PI * sector / sectors;
                int here = vertex.applyAsInt(ring, sector);
                int next = vertex.applyAsInt(ring, sector + 1);
                points[here] = new double[] {
                    Math.sin(down) * Math.cos(around), Math.sin(down) * Math.sin(around), Math.cos(down)
                };
                if (here != next) {
                    triangles.add(List.of(here, next, vertex.applyAsInt(ring - 1, sector)));
                    triangles.add(List.of(here, next, vertex.applyAsInt(ring + 1, sector + 1)));
                }
            }
        }
        return Mesh.domain(Layout.numbered(points.length), false, points, triangles);
    }
}
