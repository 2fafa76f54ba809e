package tfm.learning.gate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerdictTest {
    @ParameterizedTest
    @CsvSource({
        "28.63, 28.65, 0.3, false",
        "28, 28.65, 0.3, true",
        "28, NaN, NaN, true",
        "NaN, 28, 0, false",
        "NaN, NaN, 0, false"
    })
    void aChallengerMustWinByTheMarginAndBeatsARivalWithoutAScore(
            double ours, double theirs, double margin, boolean accepted) {
        assertThat(new Verdict(Map.of("crps", ours), "rival", Map.of("crps", theirs), Map.of("crps", margin))
                        .accepted())
                .isEqualTo(accepted);
    }

    @ParameterizedTest
    @CsvSource({"9, 4.9, true", "9.99, 4, true", "9.99, 4.9, false", "9, 5.1, false", "10.01, 4, false"})
    void aForecasterMustBeAheadInItsScenariosTooAndWinOneOfTheTwoClearly(
            double crps, double scenarios, boolean accepted) {
        Map<String, Double> ours = new TreeMap<>(Map.of("crps", crps, "scenarios", scenarios));

        assertThat(new Verdict(
                                ours,
                                "rival",
                                Map.of("crps", 10.0, "scenarios", 5.0),
                                Map.of("crps", 0.2, "scenarios", 0.2))
                        .accepted())
                .isEqualTo(accepted);
    }

    @Test
    void aGainWithinTheMarginIsExplained() {
        assertThat(new Verdict(Map.of("crps", 28.63), "rival", Map.of("crps", 28.65), Map.of("crps", 0.3)).summary())
                .endsWith("up to 0.30 could be chance");
    }

    @Test
    void equallyGoodModelsPassOneTimeInTwenty() {
        Random random = new Random(1);
        long passed = Stream.generate(() -> IntStream.range(0, 5)
                        .mapToDouble(part -> random.nextGaussian())
                        .toArray())
                .limit(10_000)
                .filter(differences -> Arrays.stream(differences).average().orElseThrow() > Chance.of(differences))
                .count();

        assertThat(passed / 10_000.0).isCloseTo(0.05, within(0.007));
    }
}
