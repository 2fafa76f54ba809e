package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.catalog.client.Topic;
import tfm.cli.Run;
import tfm.core.simulation.RoadSimulator;

/** Both services on simulated traffic, used through its commands and topics alone. */
class ServicesTest {
    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws IOException {
        stack = Shared.services().stack().in(folder);
        Files.writeString(
                folder.resolve("edges.csv"),
                RoadSimulator.roads().stream()
                        .map(road -> road.from() + "," + road.to())
                        .collect(Collectors.joining("\n")));
        Files.writeString(folder.resolve("pair.csv"), "a,b");
    }

    @Test
    void bothServicesSayWhatTheyRunOn() throws Exception {
        assertThat(Shared.services().streamApp().err()).contains("Serving on scalar kernels, as TFM_KERNELS asks");
        Shared.services().trainer().awaitText("Training on the CPU");
        await().atMost(TfmProcess.PATIENCE)
                .until(() -> stack.json("status").path("trainers").asInt() == 1);
    }

    @Test
    void statusCreatesNoTopicsAndDefineLengthensTheRetentionOfARealOne() throws Exception {
        Stack unused = Shared.prefix(folder, "unused.");
        assertThat(unused.json("status").path("streams")).isEmpty();
        define("long", "domain: {edges: pair.csv}\nrefit: {window: 100d}");

        try (Admin admin = stack.kafka.admin()) {
            ConfigResource spectra = new ConfigResource(ConfigResource.Type.TOPIC, "lab.spectra");
            assertThat(admin.listTopics().names().get()).noneMatch(name -> name.startsWith("unused."));
            await().untilAsserted(() -> assertThat(admin.describeConfigs(List.of(spectra))
                            .all()
                            .get()
                            .get(spectra)
                            .get("retention.ms")
                            .value())
                    .isEqualTo("8640000000"));
        }
    }

    @Test
    void aRefitReplacesTheBaselineWithoutARestart() throws Exception {
        Path frames = Files.writeString(
                folder.resolve("speeds.csv"),
                Arrays.stream(new RoadSimulator(1).next(1202))
                        .map(frame -> Arrays.toString(frame).replaceAll("[\\[\\]]", ""))
                        .collect(Collectors.joining("\n")));
        define("roads", """
                domain: {edges: edges.csv}
                forecast: {seasons: [1d], emitMembers: 32}
                flow: {training: {width: 8, batch: 8, iterations: 20}}
                refit: {minFrames: 100000}
                """);
        stack.json("replay", "roads", frames, "--start", "2010-01-04", "--rows", "0:1200", "--backfill");
        stack.json("replay", "roads", frames, "--start", "2010-01-04", "--rows", "1200:1201");

        JsonNode refit = stack.json("refit", "roads", "--wait");
        stack.json("replay", "roads", frames, "--start", "2010-01-04", "--rows", "1201:1202");

        assertThat(refit.path("verdict").asText() + " on " + refit.path("frames"))
                .isEqualTo("accepted on 1201");
        assertThat(stack.tail("forecasts", "roads", 2))
                .extracting(one -> one.path("model").asText())
                .containsExactly("baseline", refit.path("model").asText());
        JsonNode listed = stack.json("models", "roads").get(0);
        assertThat(listed.path("id")).isEqualTo(refit.path("model"));
        assertThat(listed.path("active").asBoolean()).isTrue();
        assertThat(listed.at("/scores/crps").asDouble())
                .isLessThan(listed.at("/rivalScores/crps").asDouble());
        assertThat(stack.tail("scores", "roads", 1).get(0).at("/steps/0/model").asText())
                .isEqualTo("baseline");
        assertThat(lastMemberOnFiles(frames))
                .isEqualTo(stack.tail("forecasts", "roads", 2)
                        .get(1)
                        .at("/members/31/11")
                        .valueStream()
                        .map(value -> (float) value.asDouble())
                        .toList());
    }

    /** Its last step, from the serving model of the roads. */
    private static List<Float> lastMemberOnFiles(Path frames) throws Exception {
        Path model = folder.resolve("serving.safetensors");
        stack.json("export", "roads", "--task", "forecast", "--out", model);
        Path members = folder.resolve("members.csv");
        stack.json("forecast", model, "--frames", frames, "--start", "2010-01-04", "--members-out", members);
        return Arrays.stream(Files.readAllLines(members).get(32 * 12).split(","))
                .skip(4)
                .map(Float::valueOf)
                .toList();
    }

    @Test
    void badRecordsAreRejectedAndTheNextFrameIsServed() throws Exception {
        define("pair", "domain: {edges: pair.csv}\nforecast: {}");
        stack.send(
                "{'stream':'pair','values':[1,",
                "{'stream':'pair','values':[1,2,3]}",
                "{'stream':'nobody','values':[1]}",
                "{'stream':'pair','values':{'b':7}}");

        assertThat(stack.tail("rejected", "pair", 2))
                .extracting(one -> one.path("reason").asText())
                .containsExactly("malformed", "wrong-length");
        assertThat(stack.tail("rejected", "nobody", 1).get(0).path("reason").asText())
                .isEqualTo("unknown-stream");
        assertThat(stack.tail("forecasts", "pair", 1).get(0).at("/point/0")).hasToString("[7.0,7.0]");
        assertThat(stack.tail("layouts", "pair", 1).get(0).path("elements")).hasToString("[\"a\",\"b\"]");
        assertThat(stack.json("refit", "pair", "--wait").path("message").asText())
                .contains("the longest has 1");
    }

    @Test
    void aDeletedStreamIsGoneAndStartsClean() throws Exception {
        String settings = "domain: {edges: pair.csv}\nforecast: {}";
        define("again", settings);
        stack.send("{'stream':'again','time':'2016-01-02','values':[1,2]}");
        stack.tail("forecasts", "again", 1);
        assertThat(define("again", settings)).isEqualTo("unchanged");

        stack.json("delete", "again");
        assertThat(stack.run("models", "again").exitCode()).isEqualTo(2);
        assertThat(define("again", settings)).isEqualTo("created");
        stack.send("{'stream':'again','time':'2016-01-01','values':[9,null]}");

        assertThat(stack.tail("forecasts", "again", 2).get(1).at("/point/0")).hasToString("[9.0,9.0]");
    }

    @Test
    void aRecordNearTheSizeLimitIsRejectedAndTheNextIsServed() throws Exception {
        define("large", "domain: {edges: pair.csv}\nforecast: {}");
        stack.send(
                "{'stream':'large','values':[" + "1,".repeat(8_000_000) + "1]}", "{'stream':'large','values':[1,2]}");
        assertThat(stack.tail("rejected", "large", 1).get(0).path("truncated").asBoolean())
                .isTrue();
        assertThat(stack.tail("forecasts", "large", 1)).hasSize(1);
    }

    /** The two clients hash this key to different partitions. */
    @Test
    void javaAndLibrdkafkaWriteOneHistory() throws Exception {
        Needs.kcat();
        define("mixed", "domain: {edges: pair.csv}\nforecast: {}");
        stack.produce("lab.frames", "roads", "{\"stream\":\"mixed\",\"time\":0,\"values\":[5,6]}".getBytes(UTF_8));
        stack.tail("forecasts", "mixed", 1);
        Path line = Files.writeString(
                folder.resolve("line"), "roads|{\"stream\":\"mixed\",\"time\":300000,\"values\":[7,null]}");
        assertThat(new TfmProcess(
                                folder,
                                Map.of(),
                                "kcat",
                                "-P",
                                "-b",
                                stack.kafka.bootstrap(),
                                "-t",
                                "lab.frames",
                                "-K|",
                                "-l",
                                line)
                        .exitCode())
                .isZero();
        assertThat(stack.tail("forecasts", "mixed", 2).get(1).at("/point/0")).hasToString("[7.0,6.0]");
        assertThat(stack.records(Topic.FRAMES).stream()
                        .filter(record -> "roads".equals(record.key()))
                        .map(ConsumerRecord::partition)
                        .distinct())
                .hasSize(2);
    }

    @Test
    void aTrainerThatMustHaveAGpuStopsWithTheReason() throws Exception {
        assumeTrue(
                Shared.services().trainer().awaitText("Training on").err().contains("Training on the CPU"),
                "this machine has a GPU");
        TfmProcess trainer = stack.tfm("trainer", "--device", "cuda", "--http-port", TfmProcess.freePort());
        assertThat(trainer.exitCode()).isEqualTo(2);
        assertThat(trainer.err()).hasLineCount(1).contains("GPU");
    }

    @Test
    void tailFailsIfItTimesOutShort() throws Exception {
        Run tail = stack.run("tail", "forecasts", "--stream", "silent", "--count", 1, "--timeout", "1s");

        assertThat(tail.exitCode()).isEqualTo(1);
        assertThat(tail.err()).isEqualTo("tfm: timed out with 0 of 1 records\n");
    }

    private static String define(String name, String settings) throws Exception {
        return stack.define(name, "period: 5m\n" + settings);
    }
}
