package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static tfm.cli.Run.tfm;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small made-up files with an event or a season that is easy to miss, under the definition of {@code init} and a very short fit. */
class HardCasesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path folder;

    private Path frames;
    private Path model;

    /** Gauge a has risen from 10 to 305 in twelve hours, and next reads 308.8. */
    @Test
    void aFloodThatTheNeighborsConfirmIsBelieved() throws IOException {
        fit("flood.csv", 768);
        JsonNode backtest = backtest("903:930:3");

        assertThat(point(912, 0, 0)).isCloseTo(308.8, within(15.0));
        assertThat(backtest.at("/steps/0/mae").asDouble())
                .isLessThan(backtest.at("/baselines/last-value/steps/0/mae").asDouble());
        assertThat(backtest.at("/steps/0/coverage").asDouble()).isGreaterThan(0.8);
    }

    /** Meter b restarted from 0 two rows ago. Four rows on, the meters read 13,686, 7, 1,282 and 53,382. */
    @Test
    void aMeterThatIsResetGoesOnFromThereAndItsNeighborsAsBefore() throws IOException {
        fit("reset.csv", 576);
        String[] truth = Files.readAllLines(frames).get(626).split(",");

        assertThat(IntStream.range(0, 4))
                .allSatisfy(meter ->
                        assertThat(point(622, 3, meter)).isCloseTo(Double.parseDouble(truth[meter + 1]), within(4.0)));
    }

    /** No training price is negative, and 91 later ones are. A model that drops them is off by 17.0, and one without any bound by 12.1. */
    @Test
    void pricesThatTurnNegativeAreReadAndFollowed() throws IOException {
        fit("prices.csv", 600);

        JsonNode points = tfm("forecast", model, "--frames", frames, "--origins", "648:708:3", "--json")
                .json()
                .path("point");
        List<String> rows = Files.readAllLines(frames);
        int columns = points.at("/0/0").size();
        DoubleSummaryStatistics errors = IntStream.range(0, 20 * 12 * columns)
                .mapToDouble(i -> Math.abs(points.get(i / columns / 12)
                                .get(i / columns % 12)
                                .get(i % columns)
                                .asDouble()
                        - Double.parseDouble(rows.get(649 + i / columns / 12 * 3 + i / columns % 12)
                                .split(",", -1)[1 + i % columns])))
                .summaryStatistics();
        assertThat(errors.getAverage()).isLessThan(13);
        assertThat(backtest("648:708:3").path("mae").asDouble()).isCloseTo(errors.getAverage(), within(0.01));
    }

    /** Whole degrees about 12 pass for counts. Then they fall by one in each hour, down to -9. */
    @Test
    void frostIsFollowedByAModelOfWhatSeemedCounts() throws IOException {
        Random random = new Random(1);
        frames = Files.writeString(
                folder.resolve("degrees"),
                IntStream.range(0, 640)
                        .mapToObj(row -> "%s,%d,%d"
                                .formatted(
                                        Instant.parse("2024-01-01T00:00:00Z").plusSeconds(3600L * row),
                                        Math.round(Math.max(-9, Math.min(12, 612 - row)) + random.nextGaussian()),
                                        Math.round(12 + random.nextGaussian())))
                        .collect(Collectors.joining("\n", "time,a,b\n", "")));
        fit(frames.toString(), 600);

        assertThat(folder.resolve("s.yaml")).content().contains("assume: counts");
        assertThat(point(635, 1, 0)).isCloseTo(-9, within(3.0));
        assertThat(point(635, 1, 1)).isCloseTo(12, within(3.0));
    }

    /** The clocks change after the training rows. Before that, the error is about 1. */
    @Test
    void solarPowerDoesNotFollowTheClocksWhenTheyChange() throws IOException {
        fit("solar.csv", 696, "--zone", "Europe/Berlin");

        assertThat(backtest("744:820:6").path("mae").asDouble()).isLessThan(1.5);
    }

    /** Without the season, the temperature's error is 2.04, and with one that is given 1.60. */
    @Test
    void aDailyCycleInTwoColumnsOfSixIsFound() throws IOException {
        assertThat(fit("weather.csv", 806).at("/settings/seasons")).hasToString("[\"1d\"]");

        JsonNode points = tfm("forecast", model, "--frames", frames, "--origins", "806:996", "--json")
                .json()
                .path("point");
        List<String> rows = Files.readAllLines(frames);
        assertThat(IntStream.range(0, 190 * 12)
                        .mapToDouble(i ->
                                Math.abs(points.get(i / 12).get(i % 12).get(0).asDouble()
                                        - Double.parseDouble(
                                                rows.get(807 + i / 12 + i % 12).split(",", -1)[1])))
                        .average()
                        .orElseThrow())
                .isLessThan(1.7);
    }

    /** Each first of a month is 80% higher. On 30 November the first column reads 94, and on 1 December 184. */
    @Test
    void theFirstOfTheMonthIsForeseen() throws IOException {
        assertThat(fit("dom.csv", 600).at("/settings/seasons")).hasToString("[\"7d\",\"1mo\"]");

        assertThat(point(698, 0, 0)).isCloseTo(100, within(10.0));
        assertThat(point(698, 1, 0)).isCloseTo(180, within(12.0));
    }

    private JsonNode fit(String name, int rows, Object... options) throws IOException {
        frames = CASES.resolve(name);
        model = folder.resolve("model");
        Path definition = folder.resolve("s.yaml");
        tfm(Stream.concat(
                                Stream.of(
                                        "init",
                                        Files.write(
                                                folder.resolve("head.csv"),
                                                Files.readAllLines(frames).subList(0, rows + 1)),
                                        "--out",
                                        definition,
                                        "--json"),
                                Stream.of(options))
                        .toArray())
                .json();
        return tfm(
                        "fit",
                        definition,
                        "--frames",
                        frames,
                        "--rows",
                        "0:" + rows,
                        "--task",
                        "forecast",
                        "--set",
                        "flow.training.iterations=20",
                        "--set",
                        "flow.training.width=8",
                        "--out",
                        model,
                        "--json")
                .json();
    }

    private JsonNode backtest(String origins) throws IOException {
        return tfm("backtest", model, "--frames", frames, "--origins", origins, "--json")
                .json();
    }

    private double point(int origin, int step, int value) throws IOException {
        return tfm("forecast", model, "--frames", frames, "--origins", origin + ":" + (origin + 1), "--json")
                .json()
                .at("/point/0/" + step + "/" + value)
                .asDouble();
    }
}
