package tfm.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.ext.web.Router;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The guard in front of a server on loopback that answers 200 to everything. */
class HttpGuardTest {
    private static final Vertx VERTX = Vertx.vertx();
    private static final String TOKEN = "0123456789abcdef";

    @AfterAll
    static void stop() {
        VERTX.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''      | GET  | localhost:8080 | Accept: */*                     | 200
            ''      | GET  | example.com    | Accept: */*                     | 403
            ''      | GET  | stream-app     | Accept: */*                     | 403
            private | GET  | stream-app     | Accept: */*                     | 200
            private | GET  | example.com    | Accept: */*                     | 403
            true    | GET  | example.com    | Accept: */*                     | 200
            ''      | GET  | localhost      | Origin: http://example.com      | 200
            ''      | POST | localhost      | Origin: http://example.com      | 403
            true    | POST | localhost      | Sec-Fetch-Site: same-site       | 403
            ''      | POST | localhost      | Sec-Fetch-Site: same-origin     | 200
            ''      | POST | 127.0.0.1:8080 | Origin: http://127.0.0.1:8080   | 200
            """)
    void anotherSitesNameOrPageIsRefused(String open, String method, String host, String header, int status)
            throws Exception {
        assertThat(answer(Map.of("TFM_HTTP_OPEN", open), method + " /api/streams", host, header))
                .startsWith("HTTP/1.0 " + status);
    }

    @ParameterizedTest
    @CsvSource({
        "/api/streams, Bearer " + TOKEN + ", 200",
        "/api/streams, Bearer wrong, 401",
        "/q/metrics, '', 401",
        "/assets/../api/streams, '', 401",
        "/assets/page.js, '', 200",
        "/q/health/ready, '', 200"
    })
    void withATokenOnlyThePageAndTheProbesAreFree(String path, String sent, int status) throws Exception {
        assertThat(answer(Map.of("TFM_HTTP_TOKEN", TOKEN), "GET " + path, "example.com", "Authorization: " + sent))
                .startsWith("HTTP/1.0 " + status);
    }

    @Test
    void aRefusalIsAProblemThatSaysWhatToSend() throws Exception {
        assertThat(answer(Map.of("TFM_HTTP_TOKEN", TOKEN), "GET /api/streams", "localhost", "Accept: */*"))
                .contains(
                        "WWW-Authenticate: Bearer",
                        "application/problem+json",
                        "\"status\":401",
                        "Authorization: Bearer TOKEN")
                .doesNotContain(TOKEN, "reason");
    }

    @Test
    void thePortOpensBeyondLoopbackOnlyWithALongTokenOrWhenDeclaredOpen() {
        assertThat(new HttpGuard(Map.of()).objection("127.0.0.1")).isEmpty();
        assertThat(new HttpGuard(Map.of()).objection("0.0.0.0").orElseThrow()).contains("open to the network");
        assertThat(new HttpGuard(Map.of("TFM_HTTP_TOKEN", "short"))
                        .objection("127.0.0.1")
                        .orElseThrow())
                .contains("at least 16");
        assertThat(new HttpGuard(Map.of("TFM_HTTP_TOKEN", TOKEN)).objection("0.0.0.0"))
                .isEmpty();
        assertThat(new HttpGuard(Map.of("TFM_HTTP_OPEN", "true")).objection("0.0.0.0"))
                .isEmpty();
    }

    private static String answer(Map<String, String> variables, String request, String host, String header)
            throws Exception {
        Router router = Router.router(VERTX);
        router.route().handler(new HttpGuard(variables)::filter).handler(exchange -> exchange.end());
        HttpServer server = VERTX.createHttpServer()
                .requestHandler(router)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .get();
        try (Socket socket = new Socket("127.0.0.1", server.actualPort())) {
            socket.getOutputStream()
                    .write("%s HTTP/1.0\r\nHost: %s\r\n%s\r\n\r\n"
                            .formatted(request, host, header)
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        } finally {
            server.close();
        }
    }
}
