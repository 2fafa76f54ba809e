package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The REST API and the metrics, on two instances that write JSON. */
class HttpTest implements OpenApiCases, ElementCases {
    private static final LocalDateTime NEW_YEAR = LocalDateTime.parse("2024-01-01T00:00");
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    static Path folder;

    private static Stack stack;
    private static Stack other;
    private static TfmProcess second;

    @BeforeAll
    static void start() throws IOException {
        stack = new Stack(folder, "tfm.", "up", "--output-format", "json");
        other = new Stack(folder, stack.kafka);
        second = other.serve("--state-dir", "second", "--output-format", "json");
        Formats.serve(stack);
    }

    @AfterAll
    static void stop() throws Exception {
        second.close();
        stack.close();
    }

    @Override
    public Stack stack() {
        return stack;
    }

    @Test
    void eitherInstanceHasTheLatestForecastOfEachSeries() throws Exception {
        stack.define(
                "pair",
                "domain: {grid: [1, 2], ids: [a, b]}\nperiod: 5m\nforecast: {horizon: 2}\nrefit: {minFrames: 100000}");
        for (int series = 0; series < 4; series++) {
            assertThat(stack.http(
                                    "POST",
                                    "/api/streams/pair/frames",
                                    "{\"series\": \"s/" + series + "\", \"values\": {\"b\": " + series + "}}")
                            .statusCode())
                    .isEqualTo(202);
        }
        stack.send(
                "pair",
                "busy",
                0,
                false,
                Stream.generate(() -> new float[] {1, 2}).limit(300).toArray(float[][]::new));
        List<JsonNode> written = stack.tail("forecasts", "pair", 304);
        for (Stack instance : List.of(stack, other)) {
            for (JsonNode forecast : written.stream()
                    .filter(one -> !one.path("series").asText().equals("busy"))
                    .toList()) {
                assertThat(get(
                                instance,
                                "/api/streams/pair/forecast?series="
                                        + forecast.path("series").asText()))
                        .isEqualTo(forecast);
            }
            assertThat(get(instance, "/api/streams/pair/forecast?series=busy")
                            .path("time")
                            .asText())
                    .isEqualTo(Formats.time(299).toString());
        }
        JsonNode stream = get(other, "/api/streams/pair");
        assertThat(stream.at("/definition/forecast/horizon") + " " + stream.path("ids") + " "
                        + stream.path("series").size())
                .isEqualTo("2 [\"a\",\"b\"] 5");
        assertThat(get(other, "/dashboard/pair/scenarios?series=busy&value=1").at("/paths/0"))
                .hasToString("[2.0,2.0]");

        stack.define("pair", "domain: {grid: [1, 2]}\nperiod: 5m\nforecast: {horizon: 2}", "--replace");
        stack.send("pair", "busy", 0, true, new float[] {5, 5});
        await().atMost(TfmProcess.PATIENCE)
                .until(() -> get(other, "/api/streams/pair").path("series").size() == 1);
        assertThat(other.http("GET", "/api/streams/pair/forecast?series=busy", "")
                        .statusCode())
                .isEqualTo(404);
    }

    @Test
    void samplesAreThoseOfTheTopicAndModelsCanBeManaged() throws Exception {
        JsonNode samples = JSON.readTree(stack.http("POST", "/api/streams/kept/samples", "{\"count\": 2, \"seed\": 5}")
                .body());
        assertThat(samples.at("/1/values")
                        .valueStream()
                        .map(JsonNode::floatValue)
                        .toList())
                .isEqualTo(stack.json("sample", "kept", "--count", 2, "--seed", 5)
                        .at("/values/1")
                        .valueStream()
                        .map(JsonNode::floatValue)
                        .toList());
        assertThat(get(other, "/api/streams/kept/models")).hasSize(3).isEqualTo(stack.json("models", "kept"));
        stack.http("PUT", "/api/streams/kept/pin/baseline", "");
        assertThat(stack.task("kept").path("model").asText()).isEqualTo("baseline");
        stack.http("DELETE", "/api/streams/kept/pin?task=forecast", "");
        assertThat(stack.json("models", "kept").findValuesAsText("pinned")).containsExactly("true", "true", "false");
        assertThat(stack.http("POST", "/api/streams/kept/refit?task=forecast&budget=1s", "")
                        .statusCode())
                .isEqualTo(202);
        await().atMost(TfmProcess.PATIENCE).until(() -> stack.task("kept").hasNonNull("lastRefit"));
    }

    /** Rain halves the counts. The last frame is at 23:00, and the day after it is wet. */
    @Test
    void aLiveForecastSeesTheCovariatesAsOneOnFilesDoesAndAWhatIfChangesThem() throws Exception {
        Path counts = folder.resolve("counts.csv");
        Path weather = folder.resolve("weather.csv");
        Path model = fitTheCity(counts, weather);
        stack.json("publish", "city", model);
        stack.json("replay", "city", counts, "--rows", "0:719", "--backfill");
        stack.json("replay", "city", "--covariates", weather);
        stack.json("replay", "city", counts, "--rows", "719:720");
        JsonNode live = stack.tail("forecasts", "city", 1).get(0);
        assertThat(live.path("point"))
                .isEqualTo(stack.json("forecast", model, "--frames", counts, "--covariates", weather)
                        .at("/point/0"));
        assertThat(live.at("/point/2/0").asDouble()).isBetween(90.0, 110.0);
        assertThat(get(other, "/api/streams/city/answers")).containsExactlyElementsOf(stack.tail("answers", "city", 1));
        assertThat(get(other, "/api/streams/city/alerts").findValuesAsText("firing"))
                .containsExactly("true");

        assertThat(whatIf("{}").at("/forecast/point")).isEqualTo(live.path("point"));
        assertThat(whatIf("{\"covariates\": {\"rain\": 0}}")
                        .at("/answers/0/probability/0")
                        .asDouble())
                .isLessThan(0.05);
        JsonNode given =
                whatIf("{\"given\": {\"a\": [null, 110]}, \"horizon\": 5}").at("/forecast/point");
        assertThat(given).hasSize(5);
        assertThat(given.at("/1/0").asInt()).isEqualTo(110);
        assertThat(stack.http(
                                "POST",
                                "/api/streams/city/covariates",
                                "{\"time\": \"2024-01-31T00:00\", \"values\": {\"rain\": 0}}")
                        .statusCode())
                .isEqualTo(202);
        assertThat(whatIf("{}").at("/forecast/point/2/0").asDouble()).isBetween(180.0, 220.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      GET    | /api/streams/nobody                |                  | 404 | no stream 'nobody'
      GET    | /api/streams/kept/forecast         |                  | 404 | no recent forecast
      POST   | /api/streams/kept/frames           | {"values": [1]}  | 400 | 1 values, but kept has 6
      POST   | /api/streams/kept/frames           | {"values": [1    | 400 | not valid JSON
      POST   | /api/streams/kept/frames           |                  | 400 | the value is
      POST   | /api/streams/kept/samples          | {"count": 10001} | 400 | 10000
      POST   | /api/streams/kept/refit?budget=soon |                 | 400 | not a positive duration
      PUT    | /api/streams/kept/pin/zzz          |                  | 400 | no model
      POST   | /api/streams/kept/covariates       | {"time": "2024-03-13T08:00", "values": {"rain": 1}} | 400 | unknown-covariate
      POST   | /api/streams/kept/what-if          | {"givn": {}}     | 400 | 'givn' is not one of
      POST   | /api/streams/kept/what-if          | {"horizon": 25}  | 400 | from 1 to 24
      GET    | /api/streams/kept/answers?series=x |                  | 404 | no series 'x'
      DELETE | /api/streams/kept                  |                  | 405 | Method Not Allowed
      GET    | /api/nothing                       |                  | 404 | Not Found
      """)
    void anErrorIsAProblemThatNamesItsCause(String method, String path, String body, int status, String cause)
            throws Exception {
        HttpResponse<String> answer = stack.http(method, path, body == null ? "" : body);
        assertThat(answer.statusCode()).isEqualTo(status);
        assertThat(answer.headers().firstValue("Content-Type").orElseThrow()).startsWith("application/problem+json");
        assertThat(answer.body()).contains(cause);
    }

    @Test
    void theGuardStandsBeforeTheRoutes() throws Exception {
        String path = "/api/streams/kept/samples";
        assertThat(stack.http("POST", path, "{\"count\": 1}", "Origin", "http://example.com")
                        .statusCode())
                .isEqualTo(403);
    }

    @Test
    void theMetricsOfTheGrafanaPanelsAndTheAlertsExistAndEndWithTheirStream() throws Exception {
        stack.define("brief", "domain: {grid: [2, 3]}\nperiod: 5m\nforecast: {}");
        stack.send("brief", "<script>", 0, false, Formats.frames(1, 3));
        stack.send("{'stream':'<script>','values':[1]}");
        List<String> used = Pattern.compile("tfm_\\w+")
                .matcher(Files.readString(TfmProcess.ROOT.resolve("deploy/monitoring/grafana.json"))
                        + Files.readString(TfmProcess.ROOT.resolve("deploy/monitoring/alerts.yaml")))
                .results()
                .map(name -> "\n" + name.group() + "{")
                .distinct()
                .toList();
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(metrics())
                        .contains(used)
                        .contains(
                                "tfm_frames_total{stream=\"brief\"}",
                                "tfm_rejections_total{reason=\"unknown-stream\"} 1.0")
                        .doesNotContain("<script>"));
        stack.json("delete", "brief");
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(metrics()).doesNotContain("brief"));
    }

    private static JsonNode whatIf(String body) throws Exception {
        return new ApiContract(other).call("POST", "/api/streams/city/what-if", body, 200);
    }

    private static String metrics() throws Exception {
        HttpResponse<String> trainer = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + (stack.httpPort + 1) + "/q/metrics"))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        return stack.http("GET", "/q/metrics", "").body()
                + other.http("GET", "/q/metrics", "").body()
                + trainer.body();
    }

    private static JsonNode get(Stack instance, String path) throws Exception {
        HttpResponse<String> answer = instance.http("GET", path, "");
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return JSON.readTree(answer.body());
    }

    private static Path fitTheCity(Path counts, Path weather) throws Exception {
        Random random = new Random(1);
        write(
                counts,
                "time,a,b",
                720,
                row -> NEW_YEAR.plusHours(row)
                        + ("," + Math.round((row / 24 % 5 == 0 ? 100 : 200) + 3 * random.nextGaussian())).repeat(2));
        write(weather, "date,rain", 31, day -> NEW_YEAR.toLocalDate().plusDays(day) + (day % 5 == 0 ? ",4" : ",0"));
        stack.define("city", """
        domain: {grid: [1, 2], ids: [a, b]}
        period: 1h
        counts: true
        forecast: {context: 4, horizon: 3, seasons: [1d]}
        covariates: [rain]
        questions: {quiet: {combine: sum, steps: mean, below: 300, alert: 0.8}}
        flow: {steps: 0, training: {width: 8, iterations: 2}}
        refit: {minFrames: 100000}
        """);
        Path model = folder.resolve("city.safetensors");
        stack.json(
                "fit",
                folder.resolve("city.yaml"),
                "--task",
                "forecast",
                "--frames",
                counts,
                "--covariates",
                weather,
                "--out",
                model);
        return model;
    }

    private static void write(Path file, String header, int rows, IntFunction<String> row) throws IOException {
        Files.write(
                file,
                Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row))
                        .toList());
    }
}
