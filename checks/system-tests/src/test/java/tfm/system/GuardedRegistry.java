package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.BasicAuthenticator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** Apicurio's registry, behind a proxy that asks for a password and can be taken down. */
final class GuardedRegistry implements AutoCloseable {
    static final String PASSWORD = "s3cr$t/@";

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final TfmProcess apicurio;
    private final String base;
    private final int port = TfmProcess.freePort();
    private HttpServer proxy;

    GuardedRegistry(Path folder) throws IOException {
        int own = TfmProcess.freePort();
        base = "http://127.0.0.1:" + own + "/apis/ccompat/v6";
        try (Stream<Path> jars = Files.list(Path.of("target/registry").toAbsolutePath())) {
            apicurio = new TfmProcess(
                            folder,
                            Map.of(),
                            TfmProcess.JAVA,
                            "-Dquarkus.http.host=127.0.0.1",
                            "-Dquarkus.http.port=" + own,
                            "-Dquarkus.oidc.enabled=false",
                            TfmProcess.QUICK_START,
                            "-Xmx256m",
                            "-jar",
                            jars.filter(jar -> jar.toString().endsWith("runner.jar"))
                                    .findFirst()
                                    .orElseThrow())
                    .awaitText("Listening on");
        }
        up();
    }

    String url() {
        return "http://tfm:" + URLEncoder.encode(PASSWORD, UTF_8) + "@127.0.0.1:" + port;
    }

    void up() throws IOException {
        proxy = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        proxy.createContext("/", this::forward).setAuthenticator(new BasicAuthenticator("registry") {
            @Override
            public boolean checkCredentials(String user, String password) {
                return user.equals("tfm") && password.equals(PASSWORD);
            }
        });
        proxy.start();
    }

    void down() {
        proxy.stop(0);
    }

    /** Registers a schema, and frames a record of it. */
    byte[] framed(String subject, GenericRecord record) throws IOException {
        byte[] body = new ObjectMapper()
                .writeValueAsBytes(Map.of("schema", record.getSchema().toString()));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(ByteBuffer.allocate(5)
                .putInt(
                        1,
                        json("POST", "/subjects/" + subject + "/versions", body)
                                .path("id")
                                .asInt())
                .array());
        new GenericDatumWriter<>(record.getSchema())
                .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
        return out.toByteArray();
    }

    /** Reads a value as Confluent's deserializer does. */
    GenericRecord read(byte[] value) throws IOException {
        Schema schema = new Schema.Parser()
                .parse(get("/schemas/ids/" + ByteBuffer.wrap(value).getInt(1))
                        .path("schema")
                        .asText());
        return new GenericDatumReader<GenericRecord>(schema)
                .read(null, DecoderFactory.get().binaryDecoder(value, 5, value.length - 5, null));
    }

    JsonNode get(String path) throws IOException {
        return json("GET", path, new byte[0]);
    }

    @Override
    public void close() throws InterruptedException {
        down();
        apicurio.close();
    }

    private JsonNode json(String method, String path, byte[] body) throws IOException {
        return new ObjectMapper().readTree(call(method, path, body).body());
    }

    private void forward(HttpExchange exchange) throws IOException {
        try (exchange) {
            HttpResponse<byte[]> answer = call(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI().toString(),
                    exchange.getRequestBody().readAllBytes());
            exchange.sendResponseHeaders(answer.statusCode(), answer.body().length);
            exchange.getResponseBody().write(answer.body());
        }
    }

    private HttpResponse<byte[]> call(String method, String path, byte[] body) {
        return http.sendAsync(
                        HttpRequest.newBuilder(URI.create(base + path))
                                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                                .build(),
                        HttpResponse.BodyHandlers.ofByteArray())
                .join();
    }
}
