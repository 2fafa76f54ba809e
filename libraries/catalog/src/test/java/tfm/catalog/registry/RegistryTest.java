package tfm.catalog.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.wire.codec.BadRecordException;

class RegistryTest {
    private final Map<String, String> answers = new ConcurrentHashMap<>();
    private final List<String> calls = Collections.synchronizedList(new ArrayList<>());
    private Instant now = Instant.EPOCH;
    private HttpServer server;
    private Registry registry;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            calls.add(path + " " + exchange.getRequestHeaders().getFirst("Authorization"));
            byte[] body =
                    answers.getOrDefault(path, "<html>").replace('\'', '"').getBytes(UTF_8);
            exchange.sendResponseHeaders(answers.containsKey(path) ? 200 : 503, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        registry = new Registry(
                "http://user:secret@127.0.0.1:" + server.getAddress().getPort(), Map.of(), () -> now);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void aSchemaIsFetchedOnceWithTheCredentials() {
        answers.put("/schemas/ids/1", "{'schema': '\\'float\\''}");

        assertThat(List.of(registry.find(1), registry.find(1)))
                .containsOnly(Optional.of(Schema.create(Schema.Type.FLOAT)));
        assertThat(calls).containsExactly("/schemas/ids/1 Basic dXNlcjpzZWNyZXQ=");
    }

    @Test
    void anOutageMakesRecordsWaitAndIsNamedWithoutThePassword() {
        assertThat(registry.prepare(1)).isFalse();
        assertThat(registry.trouble().orElseThrow()).contains("503").doesNotContain("secret");
        answers.put("/schemas/ids/1", "{'schema': '{}', 'schemaType': 'JSON'}");
        assertThat(registry.prepare(1)).as("too soon to ask again").isFalse();

        now = now.plusSeconds(4);

        assertThat(registry.prepare(1)).isTrue();
        assertThat(registry.trouble()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'error_code': 40403}                      | no schema with the id 1
            {'schema': 'x', 'schemaType': 'PROTOBUF'}  | only Avro and JSON
            {'schema': '{'}                            | not valid Avro
            """)
    void anUnusableSchemaRejectsItsRecords(String answer, String cause) {
        answers.put("/schemas/ids/1", answer);

        assertThatThrownBy(() -> registry.find(1))
                .isInstanceOf(BadRecordException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void ourSchemaIsRegisteredOnlyIfTheSubjectLacksIt() {
        answers.putAll(Map.of(
                "/subjects/old",
                "{'id': 7}",
                "/subjects/new/versions",
                "{'id': 8}",
                "/subjects/bad/versions",
                "{'error_code': 409}"));

        assertThat(List.of(registry.register("old", "{}"), registry.register("new", "{}")))
                .containsExactly(7, 8);
        assertThatThrownBy(() -> registry.register("bad", "{}")).hasMessageContaining("does not take our schema");
    }
}
