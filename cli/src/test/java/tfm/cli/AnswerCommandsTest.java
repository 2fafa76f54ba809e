package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.covariate.CovariateReader;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.io.StreamFiles;
import tfm.io.domain.DefinitionFile;

/** Hourly riders on the two sides of a bridge, of whom a wet day keeps 40% at home. */
class AnswerCommandsTest {

    private static final int ROWS = 40 * 24;
    private static final LocalDateTime START = LocalDateTime.parse("2024-01-01T00:00");

    @TempDir
    static Path folder;

    private static Path frames;
    private static Path weather;
    private static Path model;

    @BeforeAll
    static void fit() throws IOException {
        Random random = new Random(1);
        frames = write("riders.csv", "time,west,east", ROWS, row -> {
            double both = (100 + 50 * Math.sin(2 * Math.PI * row / 24))
                    * (isWet(row / 24) ? 0.6 : 1)
                    * (1 + 0.05 * random.nextGaussian());
            return START.plusHours(row) + "," + (row == 500 ? "" : Math.round(both + random.nextGaussian())) + ","
                    + Math.round(2 * both + random.nextGaussian());
        });
        weather = write(
                "weather.csv",
                "date,rain",
                41,
                day -> START.toLocalDate().plusDays(day) + "," + (isWet(day) ? 4.5 : 0));
        Path definition = folder.resolve("bridge.yaml");
        JsonNode next = Run.tfm("init", frames, "--covariates", weather, "--out", definition, "--json")
                .json()
                .path("next");
        assertThat(next).allMatch(command -> command.asText().contains("--covariates " + weather));
        Files.writeString(
                definition,
                "counts: true\nquestions:\n  both: {combine: sum}\n  quiet: {combine: sum, steps: mean, below: 300}\n",
                StandardOpenOption.APPEND);
        model = folder.resolve("model");
        Run.tfm(
                        "fit",
                        definition,
                        "--task",
                        "forecast",
                        "--frames",
                        frames,
                        "--rows",
                        "0:720",
                        "--covariates",
                        weather,
                        "--out",
                        model,
                        "--json",
                        "--set",
                        "flow.training.iterations=2")
                .json();
    }

    @Test
    void tomorrowsRainIsInTheForecastInWhateverFormItsTableHas() throws IOException {
        JsonNode wet = forecast("--covariates", weather).json().path("point");
        assertThat(wet.at("/0/6/0").asDouble()).isCloseTo(0.6 * 150, within(8.0));
        Path hourly = write(
                "hourly.csv",
                "Weather at the airport\n\nwind;Rain;time",
                41 * 24,
                row -> "3,5;" + (isWet(row / 24) ? "4,5" : "0") + ";"
                        + DateTimeFormatter.ofPattern("dd.MM.yyyy HH:mm").format(START.plusHours(row)));
        Run other = forecast("--covariates", hourly);
        assertThat(other.json().path("point")).isEqualTo(wet);
        assertThat(other.err()).contains("left out 'wind'");
        forecast().assertRefused("no value of rain is known", "--allow-missing-covariates");
        assertThat(forecast("--allow-missing-covariates").err()).contains("does without");
        assertThat(forecast(
                                "--allow-missing-covariates",
                                "--covariates",
                                Files.writeString(folder.resolve("old.csv"), "date,rain\n2014-01-01,1\n"))
                        .err())
                .contains("say nothing of the frames");
        forecast("--covariates", frames).assertRefused("no column is a covariate", "[rain]");
        forecast("--covariates", Files.writeString(folder.resolve("untimed.csv"), "rain\n1\n2\n"))
                .assertRefused("a column of dates or times");
    }

    /** A semicolon ends a line. In each, the day that is forecast is wet. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "date,rain,summary;2024-02-09,0,Dry;2024-02-10,4.5,Rain",
                "STATION,NAME,DATE,RAIN,TMAX;US1,Airport,2024-02-09,0,T;US1,Airport,2024-02-10,4.5,9",
                "time,name,value;2024-02-09,rain,0;2024-02-09,wind,3;2024-02-10,rain,4.5;2024-02-10,wind,2",
                "date,rain,wind;2024-02-10 00:00,4.5,1;2024-02-10 03:00,,2"
            })
    void otherColumnsOfAWeatherTableMayHoldAnything(String table) throws IOException {
        Path file = Files.writeString(folder.resolve("service.csv"), table.replace(';', '\n'));
        SignalStream stream = StreamFiles.model(model).stream();
        Origin origin = StreamFiles.history(stream, frames, note -> {})
                .with(StreamFiles.covariates(stream, file, note -> {}))
                .end();
        assertThat(new CovariateReader(stream, origin.history()).at(0, origin.slot() + 6))
                .containsExactly(4.5f);
    }

    @Test
    void flagsAreCovariatesAndATableThatCannotServeTheForecastSaysSo() throws IOException {
        Path flags = Files.writeString(
                folder.resolve("flags.csv"), "date,rain,event,sky\n2024-02-08,1,False,Dry\n2024-02-09,2,True,Wet\n");
        assertThat(Run.tfm("init", frames, "--covariates", flags).out())
                .containsPattern("covariates: .\"?rain\"?, \"?event\"?]");
        forecast("--covariates", flags)
                .assertRefused("no value of rain is known for all of the forecast from 2024-02-10T00:00:00Z");
        forecast(
                        "--covariates",
                        Files.writeString(
                                folder.resolve("gauges.csv"), "date,gauge,rain\n2024-02-10,0,1\n2024-02-10,1,2\n"))
                .assertRefused("line 3", "'gauge' may tell them apart");
    }

    @Test
    void aFileOfQuestionsAloneAsksNewOnes() throws IOException {
        Path answers = folder.resolve("new.csv");
        forecast(
                        "--questions",
                        Files.writeString(
                                folder.resolve("q.yaml"),
                                "questions:\n  most: {elements: [east], steps: max, above: 1}"),
                        "--covariates",
                        weather,
                        "--answers-out",
                        answers)
                .json();
        assertThat(Files.readAllLines(answers).get(1)).matches("960,most,,(\\d+\\.0,){3}1.0");
    }

    @Test
    void aFillOfDaysKeepsTheirDatesWhenTheClocksGoBack() throws IOException {
        Path days = write(
                "days.csv",
                "date,a,b",
                90,
                day -> day == 80 ? "" : LocalDate.of(2023, 8, 15).plusDays(day) + "," + day % 7 + "," + day % 5);
        Path daily = folder.resolve("daily");
        Run.tfm(
                        "fit",
                        Files.writeString(
                                folder.resolve("days.yaml"),
                                "{name: d, domain: {grid: [1, 2]}, period: 1d, zone: Europe/Berlin, forecast: {context: 3, horizon: 1}, flow: {training: {iterations: 1}}}"),
                        "--task",
                        "forecast",
                        "--frames",
                        days,
                        "--out",
                        daily,
                        "--json")
                .json();
        Run.tfm("fill", daily, "--frames", days, "--out", folder.resolve("all.csv"), "--json")
                .json();
        assertThat(folder.resolve("all.csv"))
                .content()
                .contains("2023-10-30T00:00:00+01:00,6.0,1.0", "2023-11-03T00:00:00+01:00");
    }

    @Test
    void answersAreWrittenAndScored() throws IOException {
        Path answers = folder.resolve("answers.csv");
        forecast("--covariates", weather, "--answers-out", answers).json();
        List<String> lines = Files.readAllLines(answers);
        assertThat(lines).hasSize(1 + 12 + 1).startsWith("origin,question,step,point,lower,upper,probability");
        assertThat(lines.get(7)).matches("960,both,7,2\\d\\d\\.\\d,[\\d.]+,[\\d.]+,");
        assertThat(lines.get(13)).matches("960,quiet,,[\\d.,]+,1.0");

        Path report = folder.resolve("report.html");
        JsonNode scores = Run.tfm(
                        "backtest",
                        model,
                        "--frames",
                        frames,
                        "--covariates",
                        weather,
                        "--origins",
                        "720:948:5",
                        "--report",
                        report,
                        "--json")
                .json();
        assertThat(scores.at("/questions/both/coverage").asDouble()).isBetween(0.8, 0.98);
        assertThat(scores.at("/questions/quiet/brierSkill").asDouble()).isGreaterThan(0.7);
        assertThat(scores.at("/parts/1/mae").asDouble())
                .as("with the covariates")
                .isLessThan(scores.at("/baselines/profile/mae").asDouble() / 2);
        assertThat(report).content().contains("Brier skill");
    }

    /** A semicolon ends a line. Each gives west 80 at the first step and 110 at the third. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "west,east;80,;,;110,",
                "80,NaN;NaN,NaN;110,NaN",
                "east,west;,80;,;,110",
                "west;80;NA;110",
                "west;80;;110",
                "west;80;\"\";110;;;;;;;;;;;",
                "step,west;1,80;2,;3,110",
                "time,west;2024-02-10 02:00,110;2024-02-10 00:00,80"
            })
    void givenValuesStandAtTheirStepsAndTheOtherSideFollows(String table) throws IOException {
        Path given = Files.writeString(folder.resolve("given.csv"), table.replace(';', '\n') + "\n");
        JsonNode point =
                forecast("--covariates", weather, "--given", given).json().at("/point/0");
        assertThat(List.of(point.at("/0/0").asInt(), point.at("/2/0").asInt())).containsExactly(80, 110);
        assertThat(point.at("/0/1").asInt()).as("120 without it").isGreaterThan(135);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            west,east;-5,                     | west is given as -5.0
            west,north;5,6                    | 'north' is not an element
            time,west;2024-02-09 23:00,5      | lies outside the forecast
            step,west;3,80;4,90               | the step is 3
            step,west;1,80;4,90               | the step is 4
            ,west;2,80;3,90                   | the step is 2
            west;25.5                         | whole numbers
            west;1;2;3;4;5;6;7;8;9;10;11;12;13 | more rows than the 12 steps
            """)
    void givenValuesThatCannotBeKeptAreRefused(String table, String message) throws IOException {
        forecast(
                        "--covariates",
                        weather,
                        "--given",
                        Files.writeString(folder.resolve("wrong.csv"), table.replace(';', '\n') + "\n"))
                .assertRefused(message);
    }

    @Test
    void aLongerHorizonFollowsTheDay() throws IOException {
        JsonNode point =
                forecast("--covariates", weather, "--horizon", 24).json().at("/point/0");
        assertThat(point).hasSize(24);
        assertThat(point.at("/18/1").asDouble()).isCloseTo(0.6 * 2 * 50, within(8.0));
        forecast("--covariates", weather, "--horizon", 0).assertRefused("the horizon is 0");
    }

    @Test
    void aFillKeepsTheTimesAndTheReadingsAndAddsTheRowsThatAreMissing() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(frames));
        lines.remove(101);
        Path out = folder.resolve("repaired.csv");
        assertThat(Run.tfm(
                                "fill",
                                model,
                                "--frames",
                                Files.write(folder.resolve("gappy.csv"), lines),
                                "--out",
                                out,
                                "--members-out",
                                folder.resolve("members.npy"),
                                "--json")
                        .json()
                        .path("filled")
                        .asInt())
                .isEqualTo(3);
        List<String> repaired = Files.readAllLines(out);
        assertThat(repaired)
                .hasSize(1 + ROWS)
                .startsWith(
                        "time,west,east",
                        lines.get(1).replace("00:00,", "00:00:00Z,").replaceAll("(,\\d+)", "$1.0"));
        String[] row = repaired.get(501).split(",");
        assertThat(Double.parseDouble(row[1])).isCloseTo(Double.parseDouble(row[2]) / 2, within(3.0));
        assertThat(folder.resolve("members.npy"))
                .content(StandardCharsets.ISO_8859_1)
                .contains("(32, 960, 2");
    }

    @Test
    void theRowsOfALongTableAreSummedWhereTheDefinitionSaysSo() throws IOException {
        Path gates = Files.writeString(
                folder.resolve("gates.csv"),
                "time,station,value\n2024-01-01 08:00,a,3\n2024-01-01 08:00,a,3\n2024-01-01 08:01,a,4\n2024-01-01 08:00,b,1\n");
        DefinitionFile defined = DefinitionFile.read(
                Files.writeString(
                        folder.resolve("gates.yaml"),
                        "{name: g, domain: {grid: [1, 2], ids: [a, b]}, period: 1h, readings: {combine: sum}}"),
                Map.of(),
                note -> {});
        assertThat(StreamFiles.frames(defined.stream(Progress.SILENT), gates, note -> {}))
                .containsExactly(new float[] {10, 1});

        SignalStream taps = defined.stream(Progress.SILENT)
                .under(StreamDefinition.parse(defined.definition().toJson(), Map.of("readings.events", "true")));
        Files.writeString(
                gates, "time,station,value\n2024-01-01 08:20,a,1\n2024-01-01 08:59,a,1\n2024-01-01 09:01,b,1\n");
        assertThat(StreamFiles.frames(taps, gates, note -> {})).containsExactly(new float[] {2, 0}, new float[] {0, 1});
        List<String> notes = new ArrayList<>();
        StreamFiles.frames(defined.stream(Progress.SILENT), gates, notes::add);
        assertThat(notes).anyMatch(note -> note.contains("set readings.events"));
    }

    private static Run forecast(Object... options) {
        return Run.tfm(Stream.concat(Stream.of("forecast", model, "--frames", frames, "--json"), Stream.of(options))
                .toArray());
    }

    private static boolean isWet(int day) {
        return day % 5 == 0 || day % 11 == 3;
    }

    private static Path write(String name, String header, int rows, IntFunction<String> row) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }
}
