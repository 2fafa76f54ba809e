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
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Envelope;
import tfm.wire.codec.SchemaId;
import tfm.wire.codec.WriterSchemas;
import tfm.wire.input.Inputs;

class RegistryTest {
    private static final SchemaId ONE = SchemaId.of(1);

    private final Map<String, String> answers = new ConcurrentHashMap<>();
    private final List<String> calls = Collections.synchronizedList(new ArrayList<>());
    private Instant now = Instant.EPOCH;
    private HttpServer server;
    private Registry registry;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().toString();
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

        assertThat(List.of(registry.find(ONE), registry.find(ONE)))
                .containsOnly(Optional.of(Schema.create(Schema.Type.FLOAT)));
        assertThat(calls).containsExactly("/schemas/ids/1 Basic dXNlcjpzZWNyZXQ=");
    }

    @Test
    void anOutageMakesRecordsWaitAndIsNamedWithoutThePassword() {
        assertThat(registry.prepare(ONE)).isFalse();
        assertThat(registry.trouble().orElseThrow()).contains("503").doesNotContain("secret");
        answers.put("/schemas/ids/1", "{'schema': '{}', 'schemaType': 'JSON'}");
        assertThat(registry.prepare(ONE)).as("too soon to ask again").isFalse();

        now = now.plusSeconds(4);

        assertThat(registry.prepare(ONE)).isTrue();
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

        assertThatThrownBy(() -> registry.find(ONE))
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

    @Test
    void aNumberIsLookedUpUnderItsSubjectFirstAndATokenIsSent() {
        Registry withToken = new Registry(
                "http://127.0.0.1:" + server.getAddress().getPort(),
                Map.of("bearer.auth.token", "abc.def "),
                () -> now);
        answers.putAll(Map.of(
                "/schemas/ids/1",
                "{'schema': '\\'float\\''}",
                "/schemas/ids/1?subject=a-value",
                "{'schema': '\\'int\\''}",
                "/schemas/ids/1?subject=b-value",
                "{'error_code': 40403}"));
        assertThat(Stream.of("a-value", "b-value")
                        .map(subject -> withToken
                                .find(new SchemaId("1", subject))
                                .orElseThrow()
                                .getName()))
                .containsExactly("int", "float");
        assertThat(calls).hasSize(3).allMatch(call -> call.endsWith(" Bearer abc.def"));
    }

    @Test
    void aGuidInAHeaderNamesTheSchemaOfAValueWithoutFraming() {
        answers.put(
                "/schemas/guids/00112233-4455-6677-8899-aabbccddeeff",
                "{'schema': '" + "{'type':'record','name':'R','fields':[{'name':'n','type':'int'}]}".replace("'", "\\'")
                        + "'}");
        Envelope envelope = Envelope.of("loops", HexFormat.of().parseHex("0100112233445566778899aabbccddeeff"));
        assertThat(new Inputs(registry, 10).in(envelope).tree(new byte[] {6})).hasToString("{\"n\":3}");
        assertThat(new Inputs(WriterSchemas.NONE, 10).in(envelope).tree("{}".getBytes(UTF_8)))
                .hasToString("{}");
    }

    @Test
    void aRegistryWithoutGuidsHoldsNoPartitionUp() {
        SchemaId guid = new SchemaId("00112233-4455-6677-8899-aabbccddeeff", null);
        answers.put("/schemas/guids/" + guid.text(), "{'error_code': 404}");
        assertThat(registry.prepare(guid)).isTrue();
        assertThatThrownBy(() -> registry.find(guid)).hasMessageContaining("no schema with the id 00112233-");
    }
}
