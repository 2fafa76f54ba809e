package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the programs of the examples folder, as the manual says to. */
class ExamplesTest {

    private static final Path DEFINITION = TfmProcess.ROOT.resolve("examples/stream.yaml");

    @TempDir
    static Path folder;

    @Test
    void javaAndPythonWriteAFrameAndReadItsForecastWithOnlyTheSchemas() throws Exception {
        Stack stack = Shared.services().stack();
        stack.json("define", DEFINITION);

        assertThat(run(
                        stack,
                        TfmProcess.JAVA + " " + TfmProcess.QUICK_START
                                + " -cp 'cli/target/lib/*' examples/Forecasts.java"))
                .startsWith("[[61.5, 58.0, 40.25], ");
        Needs.python();
        assertThat(run(stack, Needs.PYTHON + " examples/forecast.py").lines())
                .hasSize(3)
                .allMatch(line -> line.endsWith("+00:00 [61.5, 58.0, 40.25]"));
    }

    @Test
    void kcatSendsAFrameAndReadings() throws Exception {
        Needs.kcat();
        Shared.managed().stack().json("define", DEFINITION);

        assertThat(run(Shared.prefix(folder, ManagedCluster.PREFIX), "examples/kcat.sh")
                        .lines())
                .hasSize(2)
                .last()
                .asString()
                .contains("\"point\":[[60.0,55.0,40.0]");
    }

    private static String run(Stack stack, String command) throws Exception {
        try (TfmProcess example = new TfmProcess(
                folder, stack.environment(), "/bin/sh", "-c", "cd \"$0\" && exec " + command, TfmProcess.ROOT)) {
            assertThat(example.exitCode()).as(example.err()).isZero();
            return example.out();
        }
    }
}
