package tfm.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The real data sets, which are not part of the project. */
final class RealData {
    private RealData() {}

    /** Skips the test if there are none. */
    static Path file(String name) {
        assumeTrue(System.getenv("TFM_DATA") != null, "TFM_DATA does not name the folder of real data");
        return Path.of(System.getenv("TFM_DATA"), name);
    }
}
