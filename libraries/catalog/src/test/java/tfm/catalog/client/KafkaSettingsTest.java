package tfm.catalog.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.security.oauthbearer.internals.secured.ConfigurationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaSettingsTest {
    @Test
    void thePrefixLeadsTopicsAndGroups() {
        KafkaSettings settings = new KafkaSettings("a:1,b:2", "lab.", Map.of());

        assertThat(List.of(settings.name(Topic.FRAMES), settings.streamAppGroup(), settings.trainerGroup()))
                .containsExactly("lab.frames", "lab.stream-app", "lab.trainer");
    }

    @Test
    void clientSettingsComeFromTheFileAndStayOutOfLogs(@TempDir Path folder) throws IOException {
        KafkaSettings settings = KafkaSettings.of(
                "a:1", "", Files.writeString(folder.resolve("client"), "ssl.key.password=hunter2"), null);

        assertThat(settings.common())
                .containsEntry("ssl.key.password", "hunter2")
                .containsEntry("bootstrap.servers", "a:1");
        assertThat(settings.toString()).doesNotContain("hunter2");
    }

    @Test
    void theFileGivesTheAddressesThatNoOptionDoes(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("client.properties"),
                "bootstrap.servers=SASL_SSL://a:1,b:2 \nschema.registry.url=https://r1,https://r2\n");

        assertThat(KafkaSettings.of(null, "", file, ""))
                .returns("a:1,b:2", KafkaSettings::bootstrap)
                .returns("https://r1", KafkaSettings::registry);
        assertThat(KafkaSettings.of("c:3", "", file, "http://own"))
                .returns("c:3", KafkaSettings::bootstrap)
                .returns("http://own", KafkaSettings::registry);
    }

    @Test
    void refusesWhatKafkaWould() {
        assertThatThrownBy(() -> new KafkaSettings("localhost", "", Map.of())).hasMessageContaining("HOST:PORT");
        assertThatThrownBy(() -> new KafkaSettings("a:1", "my prefix", Map.of()))
                .hasMessageContaining("'my prefix'");
    }

    @Test
    void theKeyFilesOfOauthAreAllowed(@TempDir Path folder) throws IOException {
        Path key = Files.writeString(folder.resolve("key.pem"), "key");
        String name = SaslConfigs.SASL_OAUTHBEARER_ASSERTION_PRIVATE_KEY_FILE;

        KafkaSettings settings =
                KafkaSettings.of("a:1", "", Files.writeString(folder.resolve("client"), name + "=" + key), null);

        assertThat(new ConfigurationUtils(settings.common()).validateFile(name)).isEqualTo(key.toFile());
    }
}
