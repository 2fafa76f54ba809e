package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.definition.Task;
import tfm.core.tensor.Tensor;

/** Models come, are judged, are pinned and go, while the services run. */
class ModelLifeTest {
    private static final String SMALL = "domain: {grid: [2, 3]}\nperiod: 5m\nforecast: {context: 6, horizon: 3}\n";

    private static final String QUICK = "flow: {training: {width: 16, batch: 16, iterations: 150}}\n";

    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws IOException {
        stack = Shared.services().stack().in(folder);
    }

    /** Neither the interval nor doubled frames can bring that refit. */
    @Test
    @Tag("release")
    void afterALastingChangeABetterModelTakesOverByItself() throws Exception {
        stack.define("changing", SMALL + QUICK + "refit: {minFrames: 2000, every: 1000h}");
        float[][] frames = Formats.frames(2, 2600);
        stack.send("changing", "a", 0, true, Arrays.copyOf(frames, 2000));
        awaitWholeFit("changing");
        String first = stack.task("changing").path("model").asText();
        IntStream.range(2000, 2600)
                .forEach(row ->
                        frames[row] = Tensor.floats(Formats.SENSORS, i -> frames[row][i] - (row % 3 == 0 ? 25 : 0)));
        stack.send("changing", "a", 2000, false, Arrays.copyOfRange(frames, 2000, 2600));

        await().atMost(TfmProcess.PATIENCE)
                .until(() -> !stack.task("changing").path("model").asText().equals(first));
        assertThat(first).isNotEqualTo("baseline");
        assertThat(Shared.services().trainer().err())
                .containsPattern("changing: .* since its live scores have worsened");
    }

    @Test
    void aPinOutlastsNewModelsAndAnExportedModelCanBePublished() throws Exception {
        stack.define("pinned", Formats.DEFINITION);
        String old = stack.json("publish", "pinned", Formats.model(Task.FORECAST))
                .path("id")
                .asText();
        stack.json("pin", "pinned", old.substring(0, 6));
        stack.send(
                "pinned",
                "a",
                0,
                true,
                Arrays.stream(Formats.frames(9, 1500))
                        .map(frame -> Tensor.floats(frame.length, i -> 5 * frame[i]))
                        .toArray(float[][]::new));
        String newer = refit("pinned", "accepted");
        stack.send("pinned", "a", 1500, false, Formats.frames(9, 1));
        stack.tail("forecasts", "pinned", 1);
        stack.json("unpin", "pinned");
        stack.send("pinned", "a", 1501, false, Formats.frames(9, 1));
        assertThat(stack.tail("forecasts", "pinned", 2))
                .extracting(one -> one.path("model").asText())
                .containsExactly(old, newer);

        Path file = folder.resolve("exported.safetensors");
        stack.json("export", "pinned", "--task", "forecast", "--out", file);
        stack.json("pin", "pinned", "baseline");
        assertThat(stack.task("pinned").path("model").asText()).isEqualTo("baseline");
        stack.define("copy", Formats.DEFINITION);
        assertThat(stack.json("publish", "copy", file).path("id").asText()).isEqualTo(newer);
        stack.define("copy", Formats.DEFINITION.replace("horizon: 3", "horizon: 4"));
        assertThatThrownBy(() -> stack.json("publish", "copy", file))
                .hasMessageContaining("fitted with forecast.horizon: 3, but copy has 4");
    }

    @Test
    void sensorsComeAndGoWhileFramesFlowAndTheHistoryStays() throws Exception {
        String settings =
                "domain: {grid: [1, 3], ids: [%s]}\nperiod: 5m\nforecast: {context: 2, horizon: 2}\nrefit: {minFrames: 100}\nflow: {training: {width: 8, iterations: 5}}";
        IntFunction<String> frame = row -> "{'stream':'moving','time':'" + Formats.time(row) + "','values':{'a':1,'b':"
                + (20 + row % 2) + (row < 100 ? ",'c':7" : "") + ",'d':4}}";
        stack.define("moving", settings.formatted("a, b, c"));
        stack.send(IntStream.range(0, 100).mapToObj(frame).toArray(String[]::new));
        stack.define("moving", settings.formatted("d, c, b"));
        stack.send(frame.apply(100));

        assertThat(stack.tail("forecasts", "moving", 101)
                        .get(100)
                        .at("/point/0")
                        .valueStream()
                        .map(value -> Math.round(value.asDouble())))
                .startsWith(4L, 7L);
        await().atMost(TfmProcess.PATIENCE)
                .until(() -> stack.task("moving").at("/lastRefit/frames").asInt() >= 100);
    }

    @Test
    void theLinearPartsServeFirstAndTheirModelStandsInForAChangedNetworkUntilItsRefit() throws Exception {
        String settings =
                "domain: {grid: [1, %d], ids: [%s]}\nperiod: 5m\nforecast: {context: 4, horizon: 2}\nflow: {training: {width: 8, iterations: 5}}\nrefit: {minFrames: %d}";
        Random random = new Random(1);
        IntFunction<float[]> frame =
                row -> Tensor.floats(3, i -> 100 * (i + 1) + 20 * Math.sin(row) + 0.1 * random.nextGaussian());
        stack.define("grown", settings.formatted(3, "a, b, c", 300));
        stack.send(
                "grown", "a", 0, true, IntStream.range(0, 300).mapToObj(frame).toArray(float[][]::new));
        awaitWholeFit("grown");
        assertThat(Shared.services().trainer().err()).containsPattern("grown: .* the linear parts alone");
        assertThat(stack.json("models", "grown").findValues("switchedOff").toString())
                .contains("network", "flow");
        String first = stack.task("grown").path("model").asText();

        stack.define("grown", settings.formatted(4, "a, b, new, c", 100_000));
        assertThat(stack.json("forget", "grown", "A").path("forgotten")).hasToString("[\"a\"]");
        assertThatThrownBy(() -> stack.json("forget", "grown", "z")).hasMessageContaining("no element 'z'");
        float[] last = frame.apply(300);
        stack.send("grown", "a", 300, false, new float[] {Float.NaN, last[1], Float.NaN, last[2]});

        JsonNode forecast = stack.tail("forecasts", "grown", 1).get(0);
        double wave = 20 * Math.sin(301);
        assertThat(forecast.path("model").asText()).isEqualTo(first);
        // The normalized Laplacian weighs the new element's neighbors by 1/2 and 1/√2.
        assertThat(forecast.at("/point/0")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray())
                .containsExactly(new double[] {200 + wave, 200 + wave, 258.6 + wave, 300 + wave}, within(2.0));
        String second = refit("grown", "accepted");
        stack.send(
                "grown", "a", 301, false, new float[] {Float.NaN, frame.apply(301)[1], Float.NaN, frame.apply(301)[2]});
        JsonNode refitted = stack.tail("forecasts", "grown", 2).get(1);
        assertThat(refitted.path("model").asText()).isEqualTo(second);
        assertThat(refitted.at("/point/0/0").asDouble())
                .as("the trainer forgot a's level of 100")
                .isGreaterThan(160);
        stack.json("forget", "grown", "a", "b", "new", "c");
        assertThat(stack.task("grown").path("model").asText())
                .as("no element is left to borrow from")
                .isEqualTo("baseline");
    }

    /** The one that follows a stream's first, linear fit. */
    private static void awaitWholeFit(String stream) {
        Pattern begun = Pattern.compile(stream + ": .* only its linear parts are fitted");
        await().atMost(TfmProcess.PATIENCE)
                .until(() -> begun.matcher(Shared.services().trainer().err()).find()
                        && !stack.task(stream).hasNonNull("fittingSince"));
    }

    private static String refit(String stream, String verdict) throws IOException {
        JsonNode outcome = stack.json(
                "refit",
                stream,
                "--wait",
                "--task",
                stack.task(stream).path("task").asText());
        assertThat(outcome.path("verdict").asText()).as("%s", outcome).isEqualTo(verdict);
        return outcome.path("model").asText();
    }
}
