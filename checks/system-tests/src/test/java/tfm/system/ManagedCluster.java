package tfm.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerValidatorCallbackHandler;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import tfm.catalog.client.KafkaSettings;

/**
 * What makes a broker one as vendors run them: a listener that takes only OAuth tokens, and a policy that allows records of 1 MiB and no
 * segment size.
 */
final class ManagedCluster implements AutoCloseable {
    /** The policy holds for the topics under it. */
    static final String PREFIX = "managed.";

    private static final String LOGIN =
            "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required clientId=\"tfm\" clientSecret=\"secret\";";

    final int port = TfmProcess.freePort();
    private final Path folder;
    private final HttpServer issuer;
    private final String endpoint;

    /** The broker's policy. */
    public static final class Policy implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata topic) {
            if (topic.topic().startsWith(PREFIX)
                    && (topic.configs().containsKey("segment.bytes")
                            || Integer.parseInt(topic.configs().getOrDefault("max.message.bytes", "0")) > 1 << 20)) {
                throw new PolicyViolationException("this plan has 1 MiB and no segment.bytes");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    /** Stands for a vendor's class, which needs Kafka's. The product finds it only in its jar. */
    public static final class VendorLogin extends OAuthBearerLoginCallbackHandler {}

    ManagedCluster(Path folder) throws Exception {
        this.folder = folder;
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        KeyPair keys = generator.generateKeyPair();
        Files.writeString(
                folder.resolve("keys.json"),
                "{'keys':[{'kty':'RSA','kid':'one','e':'AQAB','n':'%s'}]}"
                        .formatted(base64(
                                ((RSAPublicKey) keys.getPublic()).getModulus().toByteArray()))
                        .replace('\'', '"'));
        issuer = issue(token(keys));
        endpoint = "http://127.0.0.1:" + issuer.getAddress().getPort() + "/token";
        Files.writeString(
                folder.resolve(Brokers.OPTIONS),
                "-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=" + endpoint + ","
                        + folder.resolve("keys.json").toUri());
    }

    /** For the listener {@code MANAGED}. */
    String brokerSettings() {
        return """
                sasl.oauthbearer.token.endpoint.url=%s
                sasl.oauthbearer.jwks.endpoint.url=%s
                sasl.oauthbearer.expected.audience=kafka
                listener.name.managed.sasl.enabled.mechanisms=OAUTHBEARER
                listener.name.managed.oauthbearer.sasl.jaas.config=%s
                listener.name.managed.oauthbearer.sasl.login.callback.handler.class=%s
                listener.name.managed.oauthbearer.sasl.server.callback.handler.class=%s
                create.topic.policy.class.name=%s
                """.formatted(
                        endpoint,
                        folder.resolve("keys.json").toUri(),
                        LOGIN,
                        OAuthBearerLoginCallbackHandler.class.getName(),
                        OAuthBearerValidatorCallbackHandler.class.getName(),
                        Policy.class.getName());
    }

    /** Its processes log in with a vendor's class. */
    Stack stack() throws IOException {
        Path config = Files.writeString(
                folder.resolve("client.properties"), """
                security.protocol=SASL_PLAINTEXT
                sasl.mechanism=OAUTHBEARER
                sasl.oauthbearer.token.endpoint.url=%s
                sasl.login.callback.handler.class=%s
                sasl.jaas.config=%s
                """.formatted(endpoint, VendorLogin.class.getName(), LOGIN));
        Stack stack = new Stack(folder, KafkaSettings.of("127.0.0.1:" + port, PREFIX, config, null));
        stack.options.addAll(List.of("--kafka-config", config.toString()));
        stack.variables.putAll(Map.of(
                "TFM_KAFKA_CONFIG",
                config.toString(),
                "TFM_LOGIN_JARS",
                vendorJar(folder).getParent().toString()));
        return stack;
    }

    @Override
    public void close() {
        issuer.stop(0);
    }

    private static String token(KeyPair keys) throws GeneralSecurityException {
        long now = Instant.now().getEpochSecond();
        String signed = Stream.of(
                        "{'alg':'RS256','kid':'one'}",
                        "{'sub':'tfm','aud':'kafka','iat':%d,'exp':%d}".formatted(now, now + 3600))
                .map(part -> base64(part.replace('\'', '"').getBytes(UTF_8)))
                .collect(Collectors.joining("."));
        Signature signature = Signature.getInstance("SHA256withRSA");
        signature.initSign(keys.getPrivate());
        signature.update(signed.getBytes(UTF_8));
        return signed + "." + base64(signature.sign());
    }

    private static HttpServer issue(String token) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/token", exchange -> {
            byte[] body = ("{\"access_token\":\"" + token + "\"}").getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        return server;
    }

    private static Path vendorJar(Path folder) throws IOException {
        Path jar = Files.createDirectory(folder.resolve("vendor")).resolve("login.jar");
        String name = VendorLogin.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            out.putNextEntry(new JarEntry(name));
            Files.copy(Path.of("target/test-classes", name), out);
        }
        return jar;
    }

    private static String base64(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
