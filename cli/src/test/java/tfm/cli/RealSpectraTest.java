package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The spectra of real graphs against NumPy's {@code eigvalsh}. */
class RealSpectraTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            pems08/stream.yaml,   170, 1, 1.981630076686875, 170, 0.010527809175195996 0.017068961703546826 0.023019618729404584 0.028433681874447288 0.033286021609836375
            los-loop/stream.yaml, 207, 2, 1.706206182607732, 206, 0.007751695032976444 0.012607887313364978 0.01799101231944973 0.03681395904602528 0.0727696152526475
            brain/source.yaml,    360, 1, 1.502782218758701, 360, 0.3441268133024042 0.34749247807825595 0.459883901401413 0.4693214122896802 0.501867457207093
            """)
    void agreeWithNumPy(String definition, int elements, int harmonic, double largest, double sum, String nextFive)
            throws IOException {
        assumeTrue(System.getenv("TFM_DATA") != null, "TFM_DATA does not name the folder of real data");

        JsonNode basis = Run.tfm("basis", Path.of(System.getenv("TFM_DATA"), definition), "--json")
                .json();

        double[] eigenvalues = basis.path("eigenvalues")
                .valueStream()
                .mapToDouble(JsonNode::asDouble)
                .toArray();
        assertThat(List.of(
                        basis.path("elements").asInt(),
                        basis.path("modes").asInt(),
                        basis.path("harmonic").asInt()))
                .containsExactly(elements, elements, harmonic);
        assertThat(Arrays.copyOfRange(eigenvalues, harmonic, harmonic + 5))
                .containsExactly(
                        Arrays.stream(nextFive.split(" "))
                                .mapToDouble(Double::parseDouble)
                                .toArray(),
                        within(1e-10));
        assertThat(eigenvalues[elements - 1]).isCloseTo(largest, within(1e-10));
        assertThat(Arrays.stream(eigenvalues).sum()).isCloseTo(sum, within(1e-8));
    }
}
