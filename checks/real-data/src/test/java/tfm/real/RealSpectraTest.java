package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.cli.Run;

/** The spectra of real graphs and complexes against NumPy's {@code eigvalsh}. */
class RealSpectraTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(textBlock = """
            pems08/stream.yaml, 0, 170, 1, 1.981630076686875, 170, 0.010527809175195996 0.017068961703546826 0.023019618729404584 0.028433681874447288 0.033286021609836375
            los-loop/stream.yaml, 0, 207, 2, 1.706206182607732, 206, 0.007751695032976444 0.012607887313364978 0.01799101231944973 0.03681395904602528 0.0727696152526475
            brain/source.yaml, 0, 360, 1, 1.502782218758701, 360, 0.3441268133024042 0.34749247807825595 0.459883901401413 0.4693214122896802 0.501867457207093
            drifters/stream.yaml, 1, 320, 2, 8.65575255961131, 1198, 0.05282662333052287 0.0684935446225842 0.13844455423321522 0.18160846289729823 0.2206169124542418
            ocean-coarse/stream.yaml, 1, 789, 0, 8.892204176364874, 3072, 0.013406507833044045 0.03702305073308243 0.05229225457934787 0.06181645186419352 0.07753150774845272
            pems04-network/stream.yaml, 1, 340, 16, 8.58380999284784, 767, 0.0009815526353882825 0.003951533501977174 0.005068648581922132 0.008325642543477079 0.01333547322049994
            drifters/stream.yaml, 2, 186, 0, 5.861555445766785, 558, 0.13844455423321403 0.2206169124542431 0.25643589173197295 0.2786947067087692 0.3186716301461322
            """)
    void agreeWithNumPy(
            String definition, int order, int elements, int harmonic, double largest, double sum, String nextFive)
            throws IOException {
        Path file = RealData.file(definition);
        Path copy = Files.writeString(
                folder.resolve("stream.yaml"),
                Files.readString(file)
                        .replaceAll("\\w+\\.(csv|npy)", file.getParent() + "/$0")
                        .replace("order: 1", "order: " + order));
        JsonNode basis = Run.tfm("basis", copy, "--json").json();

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
