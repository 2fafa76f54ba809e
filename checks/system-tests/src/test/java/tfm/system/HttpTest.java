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
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.catalog.Fixture;
import tfm.core.definition.Task;

/** The REST API and the metrics over HTTP. The cases of each route run in the stream-app's own tests. */
class HttpTest implements OpenApiCases {

    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws IOException {
        stack = Shared.services().stack().in(folder);

        Formats.serve(stack);
    }

    @Override
    public Stack stack() {
        return stack;
    }

    @Test
    void theAnswersAreThoseOfTheCommandsAndARefitReachesTheTrainer() throws Exception {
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
        assertThat(get("/api/streams/kept/models")).hasSize(3).isEqualTo(stack.json("models", "kept"));
        assertThat(stack.http("POST", "/api/streams/kept/refit?task=forecast&budget=1s", "")
                        .statusCode())
                .isEqualTo(202);
        await().atMost(TfmProcess.PATIENCE).until(() -> stack.task("kept").hasNonNull("lastRefit"));
    }

    /** The covariates come after the model is in service, and just before the frame. */
    @Test
    void aLiveForecastSeesTheCovariatesAsOneOnFilesDoes() throws Exception {
        Path model = Fixture.BUSY.model(Task.FORECAST);
        Path frames = Fixture.BUSY.file("frames.csv");
        Path weather = Fixture.BUSY.file("weather.csv");
        stack.define("city", Files.readString(Fixture.BUSY.file("stream.yaml")).replace("name: kept", ""));
        stack.json("publish", "city", model);

        stack.json("replay", "city", frames, "--rows", "0:139", "--backfill");
        stack.json("replay", "city", "--covariates", weather);
        stack.json("replay", "city", frames, "--rows", "139:140");

        JsonNode live = stack.tail("forecasts", "city", 1).get(0);
        assertThat(live.path("point"))
                .isEqualTo(stack.json("forecast", model, "--frames", frames, "--covariates", weather)
                        .at("/point/0"));
        assertThat(get("/api/streams/city/answers")).containsExactlyElementsOf(stack.tail("answers", "city", 1));
        assertThat(get("/api/streams/city/alerts").findValuesAsText("firing")).containsExactly("true");
        assertThat(new ApiContract(stack)
                        .call("POST", "/api/streams/city/what-if", "{}", 200)
                        .at("/forecast/point"))
                .isEqualTo(live.path("point"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      GET    | /api/streams/nobody                |                  | 404 | no stream 'nobody'
      POST   | /api/streams/kept/frames           |                  | 400 | the value is
      POST   | /api/streams/kept/covariates       | {"time": "2024-03-13T08:00", "values": {"rain": 1}} | 400 | unknown-covariate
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
                        .contains("tfm_frames_total{stream=\"brief\"}")
                        .containsPattern("tfm_rejections_total.reason=\"unknown-stream\". [1-9]")
                        .doesNotContain("<script>"));
        stack.json("delete", "brief");
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(metrics()).doesNotContain("brief"));
    }

    private static String metrics() throws Exception {
        HttpResponse<String> trainer = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + (stack.httpPort + 1) + "/q/metrics"))
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        return stack.http("GET", "/q/metrics", "").body() + trainer.body();
    }

    private static JsonNode get(String path) throws Exception {
        HttpResponse<String> answer = stack.http("GET", path, "");
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return JSON.readTree(answer.body());
    }
}
