package tfm.real;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every public data set, with its whole budget. The network gains under 1% on currents and scans, so there it must only do no harm. */
class RealForecastsRun {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
      HANGZHOU     | 31.5  | 22.8  | 0.96 | 0.97
      MONTEVIDEO   | 0.366 | 0.269 | 0.96 | 0.99
      FREMONT      | 14.3  | 10.7  | 1    | 0.87
      OCEAN_COARSE | 0.077 | 0.057 | 0.8  | 1.005
      ABIDE        | 0.016 | 0.012 | 0.85 | 1.005
      FMRI         | 0.68  | 0.485 | 0.9  | 1.005
      LOS_LOOP     | 3.35  | 2.5   | 0.9  | 0.83
      PEMS08       | 12.5  | 9.05  | 0.95 | 0.87
      """)
    void oneSetOfDefaultsKeepsItsScores(
            ForecastData data, double mae, double crps, double jointGain, double shareOfLinear, @TempDir Path folder)
            throws IOException {
        new ForecastChecks(data, null, folder).assertWithin(mae, crps, jointGain, shareOfLinear);
    }
}
