package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static tfm.cli.Run.tfm;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "demo",
                "up",
                "broker",
                "serve",
                "trainer",
                "simulate",
                "define",
                "delete",
                "status",
                "replay",
                "tail",
                "refit",
                "models",
                "pin",
                "unpin",
                "forget",
                "publish",
                "export",
                "topics",
                "sample",
                "generate",
                "match",
                "compare",
                "reproduce",
                "init",
                "basis",
                "project",
                "fit",
                "forecast",
                "backtest"
            })
    void eachCommandIsListedAndDocumentedAndHasAnExample(String command) throws IOException {
        assertThat(tfm("--help").out()).contains("\n  " + command + " ");
        assertThat(tfm(command, "--help").out()).contains("Example:\n  tfm " + command);
        assertThat(Files.readString(Path.of("../docs/commands.md"))).contains("`tfm " + command);
    }

    @Test
    void aWrongCommandLineIsOneLine() {
        tfm("forcast").assertRefused("forcast", "tfm --help");
        tfm("basis").assertRefused("FILE", "tfm basis --help");
        tfm("refit", "s", "--budget", "soon").assertRefused("--budget", "'soon' is not a positive duration");
        tfm("tail", "forcasts").assertRefused("no topic 'forcasts'", "forecasts");
        tfm("status", "--bootstrap", "nowhere").assertRefused("HOST:PORT");
    }

    @Test
    void aWrongDefinitionIsOneLineBeforeKafkaIsAsked() throws IOException {
        Path file = Files.writeString(folder.resolve("s.yaml"), "name: s\ndomain: {edges: gone.csv}\n");
        tfm("define", file).assertRefused("gone.csv: no such file");

        Files.writeString(file, "name: s\ndomain: {edges: gone.csv}\nperod: 5m");
        tfm("define", file).assertRefused("s.yaml: line 3", "'period'");
    }

    @Test
    void onlyVerboseShowsAStackTrace() {
        assertThat(tfm("--verbose", "basis", folder).err()).contains("this is a folder", "\tat tfm.");
    }

    @Test
    void aPortInUseIsOneLine() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Run run = tfm("up", "--data-dir", folder, "--kafka-port", taken.getLocalPort());

            assertThat(run.err())
                    .hasLineCount(1)
                    .contains("port " + taken.getLocalPort() + " is in use", "--kafka-port");
            assertThat(run.exitCode()).isEqualTo(1);
        }
    }
}
