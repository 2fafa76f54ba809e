package tfm.streamapp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.catalog.CatalogStream;
import tfm.catalog.Fixture;
import tfm.catalog.client.Topic;
import tfm.catalog.report.ModelSummary;
import tfm.catalog.report.StreamStatus;
import tfm.catalog.report.Tallied;
import tfm.catalog.report.TallySheet;

/** A service must carry on from what each release stored, with the outputs that this release gave. */
class StoredStateTest {
    @TempDir
    Path state;

    /** Completes the frame that was left open, whose forecast needs the history and whose score needs the stored forecasts. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void anOpenFrameAndAStoredRequestAreServedAsTheyWere(int version) throws Exception {
        Fixture fixture = new Fixture("format-" + version);
        try (InProcess service = new InProcess(state, fixture.topics())) {
            IntStream.range(1, 6)
                    .forEach(sensor -> service.send(
                            Topic.READINGS,
                            "{'stream':'kept','series':'a','time':'2010-01-04T01:40:00Z','element':'%d','value':%d}"
                                    .formatted(sensor, 90 + sensor)));
            service.run();

            ArrayNode outputs = JsonNodeFactory.instance.arrayNode();
            for (Topic topic : List.of(Topic.FORECASTS, Topic.SCORES, Topic.MATCHES)) {
                outputs.addAll(service.read(topic));
            }
            outputs.add(service.read(Topic.SAMPLES).get(2)).addAll(service.read(Topic.ANSWERS));
            fixture.assertAlike(outputs, fixture.json("served.json"));
            assertThat(service.read(Topic.ALERTS))
                    .as("an alert was firing already")
                    .isEmpty();
            assertThat(service.read(Topic.REJECTED)).isEmpty();
            CatalogStream kept = service.catalog.stream("kept").orElseThrow();
            assertThat(ModelSummary.list(service.catalog, kept)).hasSize(3).allMatch(ModelSummary::pinned);
            assertThat(new ObjectMapper()
                            .findAndRegisterModules()
                            .<JsonNode>valueToTree(StreamStatus.of(service.catalog, kept))
                            .at("/tasks/0/lastRefit/verdict")
                            .asText())
                    .isEqualTo("skipped");
        }
    }

    @Test
    void queuedFramesAreServedOnceAndTheFiringAlertIsNotRepeated() throws Exception {
        try (InProcess service = new InProcess(state, Fixture.BUSY.topics())) {
            Files.readAllLines(Fixture.BUSY.file("readings.jsonl"))
                    .forEach(reading -> service.send(Topic.READINGS, reading));
            service.run();

            ObjectNode outputs = JsonNodeFactory.instance.objectNode();
            for (Topic topic : Fixture.OUTPUTS) {
                outputs.set(topic.suffix(), service.read(topic));
            }
            assertThat(outputs.path("forecasts")).hasSizeGreaterThan(5);
            Fixture.BUSY.assertAlike(outputs, Fixture.BUSY.json("outputs.json"));
            assertThat(TallySheet.read(service.kafka.cluster()).sum(Tallied.QUEUED_FRAMES, any -> true))
                    .isZero();
            assertThat(service.kafka.records("tfm.stream-app-alerts-changelog"))
                    .as("the firing alert has moved to its own store")
                    .isNotEmpty();
        }
    }

    @Test
    void aStoreOfALaterReleaseIsRefused() {
        List<Fixture.Stored> later = List.of(
                new Fixture.Stored("stream-app-series-changelog", "any/series".getBytes(UTF_8), new byte[] {4}));

        assertThatThrownBy(() -> new InProcess(state, later))
                .hasStackTraceContaining(
                        "the state store series has format version 4, but this release reads version 3");
    }
}
