package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Stored flows of format 2 must keep their numbers. Each file and its frames were written by the build that introduced the format, from simulated
 * frames, and are never made again. The generator has a full start and corrected counts, one matcher a full start, and the other noise and a
 * schedule on a mesh.
 */
class KeptFlowsTest {
    private static final Path FOLDER = Path.of("src/test/resources/flows");

    @ParameterizedTest
    @CsvSource({
        "generate, generator, --count=4",
        "match, matcher, --frames=src/test/resources/flows/frames.csv",
        "match, noisy-mesh, --frames=src/test/resources/flows/frames.csv"
    })
    void aFlowGivesWhatItGave(String command, String name, String input) throws IOException {
        JsonNode expected =
                new ObjectMapper().readTree(FOLDER.resolve(name + ".json").toFile());

        JsonNode made = Run.tfm(command, FOLDER.resolve(name + ".safetensors"), input, "--seed", 3, "--json")
                .json();

        assertThat(values(made)).hasSize(16).containsExactly(values(expected), within(2e-3));
    }

    private static double[] values(JsonNode result) {
        return result.path("values")
                .valueStream()
                .flatMap(JsonNode::valueStream)
                .mapToDouble(JsonNode::asDouble)
                .toArray();
    }
}
