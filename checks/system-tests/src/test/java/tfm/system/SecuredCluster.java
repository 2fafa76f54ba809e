package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tfm.catalog.client.KafkaSettings;

/** What makes a broker a secured one: a listener with TLS and SASL, whose users have only the rights that they are given. */
final class SecuredCluster {
    static final String SECRET = "hunter2-hunter2-hunter2";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";

    final int port = TfmProcess.freePort();
    private final Path keys;

    /** The certificate names 127.0.0.1, and not localhost. */
    SecuredCluster(Path folder) throws IOException, InterruptedException {
        keys = folder.resolve("keys.p12");
        TfmProcess keytool = new TfmProcess(
                folder,
                Map.of(),
                System.getProperty("java.home") + "/bin/keytool",
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                keys,
                "-storepass",
                SECRET);
        assertThat(keytool.exitCode()).isZero();
    }

    /** For the listener {@code SECURED}. The users of the other listeners may do anything. */
    String brokerSettings() {
        return """
        listener.name.secured.sasl.enabled.mechanisms=PLAIN
        listener.name.secured.plain.sasl.jaas.config=%s user_admin="%2$s" user_stream-app="%2$s" user_trainer="%2$s" user_commands="%2$s";
        ssl.keystore.location=%3$s
        ssl.keystore.password=%2$s
        authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
        super.users=User:admin;User:ANONYMOUS;User:tfm
        """.formatted(LOGIN, SECRET, keys);
    }

    /** Under the default prefix, which the manual's rights name. */
    Stack as(String user, Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve(user + ".properties"), """
        security.protocol=SASL_SSL
        sasl.mechanism=PLAIN
        sasl.jaas.config=%s username="%s" password="%3$s";
        ssl.truststore.location=%4$s
        ssl.truststore.password=%3$s
        """.formatted(LOGIN, user, SECRET, keys));
        Stack stack =
                new Stack(folder, KafkaSettings.of("127.0.0.1:" + port, KafkaSettings.DEFAULT_PREFIX, file, null));
        stack.options.addAll(List.of("--kafka-config", file.toString()));
        stack.variables.put("TFM_KAFKA_CONFIG", file.toString());
        return stack;
    }
}
