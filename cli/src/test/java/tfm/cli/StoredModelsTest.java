package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static tfm.cli.Run.tfm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.catalog.Fixture;
import tfm.core.definition.Task;
import tfm.core.forecast.marginal.Part;
import tfm.core.simulation.RoadSimulator;
import tfm.io.StreamFiles;

/** The model files of each release must give, through the commands, what they gave then. */
class StoredModelsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void eachTasksModelGivesWhatItGave(int version) throws IOException {
        Fixture fixture = new Fixture("format-" + version);
        Path frames = roads();

        JsonNode outputs = JsonNodeFactory.instance
                .arrayNode()
                .add(tfm(
                                "backtest",
                                fixture.model(Task.FORECAST),
                                "--frames",
                                frames,
                                "--origins=10:16",
                                "--allow-missing-covariates",
                                "--seed=1",
                                "--json")
                        .json()
                        .path("steps"))
                .add(tfm("generate", fixture.model(Task.GENERATE), "--count=2", "--seed=1", "--json")
                        .json())
                .add(tfm("match", fixture.model(Task.MATCH), "--frames", frames, "--rows=0:2", "--json")
                        .json());

        fixture.assertAlike(outputs, fixture.json("on-files.json"));
    }

    @Test
    void aForecasterWithCovariatesCountsAndAFlowGivesWhatItGave() throws IOException {
        JsonNode expected = Fixture.BUSY.json("commands.json");
        ObjectNode outputs = JsonNodeFactory.instance.objectNode();
        for (Map.Entry<String, JsonNode> command : expected.properties()) {
            outputs.set(
                    command.getKey(),
                    tfm(Arrays.stream((command.getKey() + " --json").split(" "))
                                    .map(word -> Files.exists(Fixture.BUSY.file(word)) ? Fixture.BUSY.file(word) : word)
                                    .toArray())
                            .json());
        }

        assertThat(StreamFiles.model(Fixture.BUSY.model(Task.FORECAST)).switchedOff())
                .doesNotContain(Part.COVARIATES, Part.NETWORK, Part.FLOW);
        Fixture.BUSY.assertAlike(outputs, expected);
    }

    @Test
    void whatAForecasterOfFormat1CannotDoIsNamed() throws IOException {
        Path model = new Fixture("format-1").model(Task.FORECAST);
        Path given = Files.writeString(folder.resolve("given.csv"), "0,1,2,3,4,5\n50,,,,,\n");

        tfm("fill", model, "--frames", roads(), "--out", folder.resolve("filled.csv"))
                .assertRefused("format 1", "fit a new one");
        Run whatIf = tfm("forecast", model, "--frames", roads(), "--given", given, "--json");
        assertThat(whatIf.err()).endsWith("format 1, which cannot follow given values; fit or refit one\n");
        assertThat(whatIf.exitCode()).isEqualTo(2);
    }

    private Path roads() throws IOException {
        return Files.write(
                folder.resolve("some.csv"),
                Arrays.stream(new RoadSimulator(2).next(20))
                        .map(frame -> Arrays.toString(Arrays.copyOf(frame, 6)).replaceAll("[\\[\\]]", ""))
                        .toList());
    }
}
