package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Stored forecasters must keep their numbers. Each file and its scores were written by the build that introduced its format,
 * and are never made again. The frames are simulated, with gaps, a wild reading and a change of the clocks. The flow of format-2
 * has random weights, since no fit of so few frames keeps one.
 */
class KeptForecastersTest {
    private static final Path FOLDER = Path.of("src/test/resources/forecasters");

    /** Other processors round differently, which can move a count by 1. */
    @ParameterizedTest
    @ValueSource(strings = {"format-1", "format-1-recent", "format-2", "format-2-counts"})
    void aModelWithSeasonsGivesWhatItGave(String name) throws IOException {
        JsonNode expected =
                new ObjectMapper().readTree(FOLDER.resolve(name + ".json").toFile());

        JsonNode steps = Run.tfm(
                        "backtest",
                        FOLDER.resolve(name + ".safetensors"),
                        "--frames",
                        FOLDER.resolve("frames.csv"),
                        "--origins",
                        "860:897",
                        "--json")
                .json()
                .path("steps");

        assertThat(steps).hasSize(3);
        for (int step = 0; step < steps.size(); step++) {
            for (String score : new String[] {"mae", "crps", "jointGain"}) {
                assertThat(steps.get(step).path(score).asDouble())
                        .isCloseTo(
                                expected.get(step).path(score).asDouble(),
                                withinPercentage(name.endsWith("counts") ? 0.05 : 0.002));
            }
        }
    }
}
