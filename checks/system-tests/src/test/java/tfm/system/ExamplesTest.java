package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Avro programs of the examples folder, as the manual says to. {@link TutorialTest} runs the one that needs JSON. */
class ExamplesTest {

    @TempDir
    static Path folder;

    @Test
    void javaAndPythonWriteAFrameAndReadItsForecastWithOnlyTheSchemas() throws Exception {
        Stack stack = Shared.services().stack().in(folder);
        stack.json("define", TfmProcess.ROOT.resolve("examples/stream.yaml"));

        assertThat(stack.inCheckout(TfmProcess.JAVA + " " + TfmProcess.QUICK_START
                        + " -cp 'cli/target/lib/*' examples/Forecasts.java"))
                .startsWith("[[61.5, 58.0, 40.25], ");
        Needs.python();
        assertThat(stack.inCheckout(Needs.PYTHON + " examples/forecast.py").lines())
                .hasSize(3)
                .allMatch(line -> line.endsWith("+00:00 [61.5, 58.0, 40.25]"));
    }
}
