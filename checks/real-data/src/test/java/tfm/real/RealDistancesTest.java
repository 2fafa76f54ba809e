package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.cli.Run.tfm;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import tfm.cli.files.FrameOptions;
import tfm.core.definition.Task;
import tfm.core.distance.OptimalTransport;
import tfm.core.flow.Bridge;
import tfm.core.stream.SignalStream;
import tfm.io.domain.DefinitionFile;

/** Distances between the brain signals, against NumPy's, SciPy's and POT's. */
class RealDistancesTest {
    private static final Offset<Double> CLOSE = within(1e-6);

    @Test
    void setsOfOneSize() throws IOException {
        JsonNode scores = tfm(
                        "compare",
                        RealData.file("brain/source-test.npy"),
                        RealData.file("brain/target-test.npy"),
                        "--json")
                .json();

        assertThat(Stream.of("w1", "w2", "energy", "spread", "correlation")
                        .mapToDouble(score -> scores.path(score).asDouble())
                        .toArray())
                .containsExactly(
                        new double[] {
                            18.738589402800006,
                            18.899107657441,
                            2.1264277669184537,
                            1.894934720742444,
                            0.5050745189107895
                        },
                        CLOSE);
    }

    @Test
    void setsOfTwoSizes() throws IOException {
        JsonNode scores = tfm(
                        "compare",
                        RealData.file("brain/target-validation.npy"),
                        RealData.file("brain/target-test.npy"),
                        "--json")
                .json();

        assertThat(scores.path("w1").asDouble()).isCloseTo(6.181281501761079, CLOSE);
    }

    /** The plan that the cross term alone picks has the least cost in full. */
    @Test
    void theOptimalCostOfTfm() {
        DefinitionFile brain = DefinitionFile.read(RealData.file("brain/source.yaml"), Map.of(), note -> {});
        SignalStream stream = SignalStream.of(brain.definition(), brain.domain());
        Function<String, float[][]> coefficients = side -> stream.basis()
                .project(new FrameOptions()
                        .readWhole(
                                RealData.file("brain/" + side + "-test.npy"),
                                brain.definition(),
                                brain.domain(),
                                note -> {})
                        .values());
        float[][] from = coefficients.apply("source");
        float[][] to = coefficients.apply("target");
        double[] rates = Arrays.stream(stream.eigenvalues())
                .map(stream.recipe(Task.MATCH).process()::rate)
                .toArray();
        double[] affinity = Arrays.stream(rates).map(Bridge.TFM::affinity).toArray();
        double[][] crossTerms = Arrays.stream(from)
                .map(a -> Arrays.stream(to)
                        .mapToDouble(b -> IntStream.range(0, a.length)
                                .mapToDouble(i -> -affinity[i] * a[i] * b[i])
                                .sum())
                        .toArray())
                .toArray(double[][]::new);

        double cost = OptimalTransport.plan(crossTerms).stream()
                .mapToDouble(move -> move.mass()
                        * IntStream.range(0, rates.length)
                                .mapToDouble(i -> Bridge.TFM.cost(rates[i], from[move.row()][i], to[move.column()][i]))
                                .sum())
                .sum();

        assertThat(cost).isCloseTo(172.23566204247976, within(1e-4));
    }
}
