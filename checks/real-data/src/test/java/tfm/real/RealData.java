package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The real data sets, which are not part of the project. */
final class RealData {
    private RealData() {}

    /** Without the data, the test is skipped, or fails under {@code -Dtfm.strict}. */
    static Path file(String name) {
        boolean present = System.getenv("TFM_DATA") != null;
        String otherwise = "TFM_DATA does not name the folder of real data";
        assertThat(present || !Boolean.getBoolean("tfm.strict")).as(otherwise).isTrue();
        assumeTrue(present, otherwise);
        return Path.of(System.getenv("TFM_DATA"), name);
    }
}
