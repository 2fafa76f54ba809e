package tfm.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.catalog.client.Topic;
import tfm.core.definition.Task;
import tfm.core.score.Anomaly;

/** What a release stored, and the outputs that it gave from that. It lies in {@code checks/fixtures}, and is never made again. */
public record Fixture(String name) {
    /** Its forecaster has covariates, counts and a flow, and its service was stopped with queued frames, a firing alert and open readings. */
    public static final Fixture BUSY = new Fixture("format-2-busy");

    /** The topics whose records it has in {@code outputs.json}. */
    public static final List<Topic> OUTPUTS =
            List.of(Topic.FORECASTS, Topic.ANSWERS, Topic.ALERTS, Topic.SCORES, Topic.MATCHES, Topic.SAMPLES);

    private static final ObjectMapper JSON = new ObjectMapper();

    /** Other processors round differently. */
    private static final double ROUNDING = 2e-3;

    /** A record of a topic, whose name is without the prefix. JSON has its bytes in Base64. */
    public record Stored(String topic, byte[] key, byte[] value) {}

    public Path file(String file) {
        return Stream.iterate(Path.of("").toAbsolutePath(), Path::getParent)
                .map(folder -> folder.resolve("checks/fixtures"))
                .filter(Files::isDirectory)
                .findFirst()
                .orElseThrow()
                .resolve(name)
                .resolve(file);
    }

    public Path model(Task task) {
        return file(task.label() + ".safetensors");
    }

    public JsonNode json(String file) throws IOException {
        return JSON.readTree(file(file).toFile());
    }

    /** The catalog, the covariates and the changelogs. */
    public List<Stored> topics() throws IOException {
        return JSON.readerFor(Stored.class)
                .<Stored>readValues(file("topics.jsonl").toFile())
                .readAll();
    }

    /** Later releases may add fields. Rounding can move a count by 1, and with it a score, so in counts one number in fifty may be that far off. */
    public void assertAlike(JsonNode actual, JsonNode expected) {
        List<Double> differences = new ArrayList<>();
        compare(actual, expected, "", differences);
        assertThat(differences.stream()
                        .filter(difference -> !(difference <= ROUNDING))
                        .toList())
                .as("the differences among %d numbers of %s", differences.size(), actual)
                .hasSizeLessThanOrEqualTo(equals(BUSY) ? differences.size() / 50 : 0)
                .allMatch(difference -> difference <= 1);
    }

    private static void compare(JsonNode actual, JsonNode expected, String place, List<Double> differences) {
        if (expected.isFloatingPointNumber()) {
            differences.add(Math.abs(actual.asDouble(Double.NaN) - expected.asDouble()));
        } else if (expected.isArray()) {
            assertThat(actual).as(place).hasSize(expected.size());
            IntStream.range(0, expected.size())
                    .forEach(i -> compare(actual.get(i), expected.get(i), place + "/" + i, differences));
        } else if (expected.isObject()) {
            expected.forEachEntry((field, value) -> {
                // The scale of the anomaly score is no stored data, so only its alarms must stay.
                if (field.equals("anomaly")) {
                    assertThat(actual.path(field).asDouble() >= Anomaly.ALARM)
                            .as(place)
                            .isEqualTo(value.asDouble() >= Anomaly.ALARM);
                } else if (!field.equals("suspects")) {
                    compare(actual.path(field), value, place + "/" + field, differences);
                }
            });
        } else {
            assertThat(actual.asText()).as(place).isEqualTo(expected.asText());
        }
    }
}
