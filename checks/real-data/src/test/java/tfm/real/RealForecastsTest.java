package tfm.real;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Short, repeatable fits of road speeds, where the network pays, and of scans, where the linear drift does. {@link RealForecastsRun} has all sets. */
class RealForecastsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      LOS_LOOP | 800 | 3.45  | 2.6   | 0.9  | 0.87
      ABIDE    | 10  | 0.016 | 0.012 | 0.85 | 1.005
      """)
    void aShortFitKeepsItsScores(
            ForecastData data,
            int steps,
            double mae,
            double crps,
            double jointGain,
            double shareOfLinear,
            @TempDir Path folder)
            throws IOException {
        new ForecastChecks(data, steps, folder).assertWithin(mae, crps, jointGain, shareOfLinear);
    }
}
