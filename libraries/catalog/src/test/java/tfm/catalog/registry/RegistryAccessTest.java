package tfm.catalog.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.InstantSource;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.InputException;
import tfm.wire.codec.SchemaId;

class RegistryAccessTest {
    private static final String SECRET = "changeit";

    @TempDir
    Path folder;

    @Test
    void aRegistryWithItsOwnCertificateIsTrustedThroughAStoreOrAPemFile() throws Exception {
        Path keys = folder.resolve("keys.p12");
        assertThat(new ProcessBuilder(
                                System.getProperty("java.home") + "/bin/keytool",
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-alias",
                                "own",
                                "-dname",
                                "CN=registry",
                                "-ext",
                                "san=ip:127.0.0.1",
                                "-keystore",
                                keys.toString(),
                                "-storepass",
                                SECRET)
                        .start()
                        .waitFor())
                .isZero();
        KeyStore store = KeyStore.getInstance(keys.toFile(), SECRET.toCharArray());
        Path pem = Files.writeString(
                folder.resolve("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
                        .formatted(Base64.getMimeEncoder()
                                .encodeToString(store.getCertificate("own").getEncoded())));
        HttpsServer server = serve(store);
        String url = "https://127.0.0.1:" + server.getAddress().getPort();
        try {
            assertThat(Stream.of(
                                    Map.<String, String>of(),
                                    Map.of(
                                            "schema.registry.ssl.truststore.location",
                                            keys.toString(),
                                            "schema.registry.ssl.truststore.password",
                                            SECRET),
                                    Map.of(
                                            "schema.registry.ssl.truststore.location",
                                            pem.toString(),
                                            "schema.registry.ssl.truststore.type",
                                            "PEM"))
                            .map(properties ->
                                    new Registry(url, properties, InstantSource.system()).prepare(SchemaId.of(1))))
                    .containsExactly(false, true, true);
        } finally {
            server.stop(0);
        }
    }

    @Test
    void aMissingTrustStoreIsNamed() {
        assertThatThrownBy(
                        () -> new RegistryAccess(Map.of("schema.registry.ssl.truststore.location", "absent.p12")).tls())
                .isInstanceOf(InputException.class)
                .hasMessageContaining("trust store absent.p12 cannot be read");
    }

    private static HttpsServer serve(KeyStore store) throws Exception {
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, SECRET.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        HttpsServer server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        server.createContext("/", exchange -> {
            byte[] body = "{\"schema\": \"{}\", \"schemaType\": \"JSON\"}".getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        return server;
    }
}
