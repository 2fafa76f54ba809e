package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Tests of the OpenAPI document, on the stack of {@link HttpTest}. */
interface OpenApiCases {
    String DEFINITION = """
      domain: {grid: [1, 2], ids: [a, "b, c"]}
      period: 1h
      forecast: {horizon: 2, emitMembers: 1}
      covariates: [rain]
      questions: {total: {combine: sum}, low: {combine: sum, below: 300, alert: 0.8}}
      refit: {minFrames: 100000}
      """;

    /** It serves the stream {@code kept} of {@link Formats}. */
    Stack stack();

    @Test
    default void everyOperationAnswersAsTheDocumentSays() throws Exception {
        stack().define("tour", DEFINITION);
        ApiContract api = new ApiContract(stack());
        String tour = "/api/streams/tour";
        api.call("POST", tour + "/covariates", "{'time': '2024-01-01', 'values': {'rain': 1}}", 202);
        api.call("POST", tour + "/frames", "{'time': 1704067200000, 'values': [1, null], 'backfill': true}", 202);
        api.call("POST", tour + "/frames", "{'time': '2024-01-01T01:00', 'values': {'a': 2}, 'series': null}", 202);
        stack().tail("alerts", "tour", 1);

        assertThat(api.call("GET", tour + "/answers", "", 200)).hasSize(2);
        assertThat(api.call("GET", tour + "/alerts", "", 200)).hasSize(1);
        assertThat(api.call("GET", "/api/streams/kept/models", "", 200)).isNotEmpty();
        assertThat(api.call("POST", "/api/streams/kept/samples", "{'count': 1, 'observed': {'0': 50}}", 200))
                .hasSize(1);
        api.call("GET", tour + "/forecast", "", 200);
        JsonNode part = api.call("GET", tour + "/forecast/elements?element=b,%20c&element=a&step=2", "", 200);
        assertThat(part.findValuesAsText("element")).containsExactly("b, c", "a");
        api.call("GET", tour + "/forecast/elements?step=1,2", "", 400);
        api.call("GET", tour + "/history?element=b%2C+c&count=1", "", 200);
        api.call("POST", tour + "/what-if", "{'given': null, 'covariates': {'rain': [null, 0]}, 'seed': 1}", 200);
        api.call("PUT", tour + "/pin/baseline", "", 200);
        api.call("DELETE", tour + "/pin", "", 200);
        api.call("POST", tour + "/refit?budget=1s", "", 202);
        await().atMost(TfmProcess.PATIENCE)
                .until(() ->
                        api.call("GET", tour, "", 200).at("/tasks/0/lastRefit").isObject());
        api.call("GET", "/api/streams", "", 200);
        assertThat(api.untried).isEmpty();

        assertThat(api.call("POST", tour + "/frames", "{'values': [1]}", 400)
                        .path("reason")
                        .asText())
                .isEqualTo("wrong-length");
        api.call("GET", "/api/streams/nobody", "", 404);
        api.call("DELETE", tour + "/pin", "", 403, "Origin", "http://example.com");
    }

    @Test
    default void theDocumentDescribesOnlyTheApiAndRefusesAWrongAnswer() throws Exception {
        ApiContract api = new ApiContract(stack());
        assertThat(api.document.path("paths").fieldNames())
                .toIterable()
                .allMatch(path -> path.startsWith("/api/streams"));
        assertThat(api.operations().map(one -> one.path("operationId").asText()))
                .doesNotContain("")
                .doesNotHaveDuplicates();
        assertThat(api.operations().flatMap(one -> one.path("parameters").valueStream()))
                .allMatch(parameter -> parameter.hasNonNull("description"));
        assertThat(api.document.path("security")).hasToString("[{\"token\":[]},{}]");

        JsonNode schema = new ObjectMapper().createObjectNode().put("$ref", "#/components/schemas/Sample");
        ObjectNode sample = (ObjectNode) api.call("POST", "/api/streams/kept/samples", "{'count': 1}", 200)
                .get(0);
        assertThat(api.violations(schema, sample)).isEmpty();
        assertThat(api.violations(schema, sample.deepCopy().put("extra", 1))).hasSize(1);
        assertThat(api.violations(schema, sample.deepCopy().putNull("model"))).hasSize(1);
        assertThat(api.violations(schema, sample.deepCopy().without("values"))).hasSize(1);
    }

    /** The baseline carries the last readings on. */
    @Test
    @Tag("release")
    default void aGeneratedClientSendsAFrameAndReadsTheForecastAndAnAnswer() throws Exception {
        stack().define("generated", DEFINITION);
        JsonNode read = GeneratedClient.run(stack(), "generated").get(0);
        JsonNode total = stack().tail("answers", "generated", 1).get(0).path("point");
        assertThat(total.get(0).asDouble()).isBetween(6.5, 7.5);
        assertThat(read).isEqualTo(new ObjectMapper().readTree("""
          {"time": "2024-01-01T11:00:00Z", "point": [[3.0, 4.0], [3.0, 4.0]], "answer": {"total": %s},
           "chosen": [4.0], "history": [null, 4.0], "unchanged": [[3.0, 4.0], [3.0, 4.0]], "longer": 3,
           "samples": 2, "pinned": "baseline"}
          """.formatted(total)));
    }
}
