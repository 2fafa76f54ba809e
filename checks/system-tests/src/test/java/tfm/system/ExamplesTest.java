package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the programs of the examples folder, as the manual says to. */
class ExamplesTest {

    @TempDir
    static Path folder;

    private static Stack stack;

    @BeforeAll
    static void start() throws Exception {
        stack = new Stack(folder, "tfm.", "broker");
        stack.json("define", TfmProcess.ROOT.resolve("examples/stream.yaml"));
    }

    @AfterAll
    static void stop() throws Exception {
        stack.close();
    }

    @Test
    void javaAndPythonWriteAFrameAndReadItsForecastWithOnlyTheSchemas() throws Exception {
        try (TfmProcess service = stack.serve()) {
            assertThat(run(TfmProcess.JAVA + " -cp 'cli/target/lib/*' examples/Forecasts.java"))
                    .startsWith("[[61.5, 58.0, 40.25], ");
            Needs.python();
            assertThat(run(Needs.PYTHON + " examples/forecast.py").lines())
                    .hasSize(3)
                    .allMatch(line -> line.endsWith("+00:00 [61.5, 58.0, 40.25]"));
        }
    }

    @Test
    void kcatSendsAFrameAndReadings() throws Exception {
        Needs.kcat();
        try (TfmProcess service = stack.serve("--output-format", "json")) {
            assertThat(run("examples/kcat.sh").lines())
                    .hasSize(2)
                    .last()
                    .asString()
                    .contains("\"point\":[[60.0,55.0,40.0]");
        }
    }

    private static String run(String command) throws Exception {
        try (TfmProcess example = new TfmProcess(
                folder,
                Map.of("TFM_BOOTSTRAP", stack.kafka.bootstrap()),
                "/bin/sh",
                "-c",
                "cd \"$0\" && exec " + command,
                TfmProcess.ROOT)) {
            assertThat(example.exitCode()).as(example.err()).isZero();
            return example.out();
        }
    }
}
