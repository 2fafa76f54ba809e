package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Error;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Makes HTTP calls, and holds each to the OpenAPI document that the service gives. An undocumented field fails. */
final class ApiContract {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final SchemaRegistry SCHEMAS = SchemaRegistry.withDefaultDialect(
            SpecificationVersion.DRAFT_2020_12,
            registry -> registry.schemaRegistryConfig(
                    SchemaRegistryConfig.builder().formatAssertionsEnabled(true).build()));

    final JsonNode document;

    /** The ids of the operations that have not succeeded yet. */
    final Set<String> untried;

    private final Stack stack;

    ApiContract(Stack stack) throws IOException, InterruptedException {
        this.stack = stack;
        document = JSON.readTree(stack.http("GET", "/q/openapi?format=json", "").body());
        untried = new TreeSet<>(
                operations().map(one -> one.path("operationId").asText()).toList());
        // The document leaves its objects open, so that a release can add fields.
        document.at("/components/schemas")
                .findParents("properties")
                .forEach(object -> ((ObjectNode) object).put("additionalProperties", false));
    }

    Stream<JsonNode> operations() {
        return document.path("paths").valueStream().flatMap(JsonNode::valueStream);
    }

    /** Returns the answer's body. The request's body is JSON in single quotes, and is validated too if it is to succeed. */
    JsonNode call(String method, String target, String body, int status, String... headers)
            throws IOException, InterruptedException {
        String sent = body.replace('\'', '"');
        HttpResponse<String> answer = stack.http(method, target, sent, headers);
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
        JsonNode operation = operation(method, URI.create(target).getRawPath());
        if (status < 400) {
            untried.remove(operation.path("operationId").asText());
            assertThat(operation.has("requestBody")).as(target).isEqualTo(!body.isEmpty());
            if (!body.isEmpty()) {
                assertThat(violations(
                                operation.at("/requestBody/content/application~1json/schema"), JSON.readTree(sent)))
                        .as(sent)
                        .isEmpty();
            }
        }
        String type = answer.headers().firstValue("Content-Type").orElseThrow().split(";")[0];
        JsonNode schema = operation
                .path("responses")
                .path(status < 400 ? Integer.toString(status) : "default")
                .path("content")
                .path(type)
                .path("schema");
        JsonNode received = JSON.readTree(answer.body());
        assertThat(violations(schema, received))
                .as("%s %s: %s", method, target, received)
                .isEmpty();
        return received;
    }

    List<Error> violations(JsonNode schema, JsonNode value) {
        assertThat(schema.findValues("$ref"))
                .as("a named schema in '%s'", schema)
                .isNotEmpty();
        ObjectNode root = schema.deepCopy();
        root.putObject("$defs").setAll((ObjectNode) document.at("/components/schemas"));
        return SCHEMAS.getSchema(root.toString().replace("#/components/schemas/", "#/$defs/"))
                .validate(value);
    }

    private JsonNode operation(String method, String path) {
        return document.path("paths")
                .propertyStream()
                .filter(entry -> path.matches(entry.getKey().replaceAll("\\{\\w+}", "[^/]+")))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElseThrow(() -> new AssertionError("the document lacks " + path))
                .required(method.toLowerCase(Locale.ROOT));
    }
}
