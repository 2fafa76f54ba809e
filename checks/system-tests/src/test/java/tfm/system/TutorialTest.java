package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.cli.Run;
import tfm.core.simulation.RoadSimulator;

/** Runs the tutorial's commands on simulated files, with shorter fits. The live steps meet a {@link ManagedCluster}. */
@Order(3)
class TutorialTest {
    private static final int SENSORS = 12;
    private static final int REGIONS = 10;
    private static final String SHORT_FIT = "--set=flow.training.width=8 --set=flow.training.iterations=10";

    @TempDir
    static Path folder;

    private static Stack stack;
    private static TfmProcess service;

    /** No trainer runs, since it would begin a fit of its own. */
    @BeforeAll
    static void start() throws IOException {
        stack = Shared.managed().stack().in(folder);
        service = stack.serve("--output-format", "json");
    }

    @AfterAll
    static void stop() throws InterruptedException {
        service.close();
    }

    @Test
    void theKcatExampleSendsAFrameAndReadings() throws Exception {
        Needs.kcat();
        stack.json("define", TfmProcess.ROOT.resolve("examples/stream.yaml"));

        assertThat(Shared.prefix(folder, ManagedCluster.PREFIX)
                        .inCheckout("examples/kcat.sh")
                        .lines())
                .hasSize(2)
                .last()
                .asString()
                .contains("\"point\":[[60.0,55.0,40.0]");
    }

    @Test
    void theTrafficPartGivesALiveForecast() throws Exception {
        RoadSimulator roads = new RoadSimulator(1);
        write("speed.csv", "time," + join(",", SENSORS, i -> "s" + i), 2016, row -> {
            String time = roads.time().toString();
            float[] speeds = roads.next();
            return time + "," + join(",", SENSORS, i -> speeds[i]);
        });
        write("edges.csv", "from,to", SENSORS - 1, row -> "s" + row + ",s" + (row + 1));

        List<String> blocks = blocks("Traffic");
        assertThat(blocks.get(2).strip()).isEqualTo("tfm up --output-format json");
        run(blocks.get(0) + blocks.get(1));
        assertThat(folder.resolve("report.html")).content().contains("<svg");
        assertThat(service.err()).contains("this plan has 1 MiB and no segment.bytes", "max.message.bytes=1048576");
        List<String> lines = run(blocks.get(3)).lines().toList();

        JsonNode forecast = new ObjectMapper().readTree(lines.get(lines.size() - 1));
        assertThat(forecast.path("model").asText()).matches("[0-9a-f]{16}");
        assertThat(forecast.at("/point/11")).hasSize(SENSORS);
        assertThat(stack.http("GET", "/api/streams/roads/forecast", "").statusCode())
                .isEqualTo(200);
        assertThat(stack.tfm("models", "roads", "--json").json().get(0))
                .as("a command finds the vendor's login")
                .hasSize(1);
        if (System.getProperty("tfm.full") != null) {
            try (TfmProcess trainer = stack.trainer(TfmProcess.freePort())) {
                assertThat(run("tfm refit roads --wait --budget 2s")).contains("forecast: model");
            }
        }
    }

    @Test
    void theFmriPartScoresANewSubjectAndDrawsFrames() throws Exception {
        Random random = new Random(1);
        for (int subject = 1; subject <= 3; subject++) {
            int level = 5000 * subject;
            double[] state = new double[REGIONS];
            write("subject-" + subject + ".tsv", join("\t", REGIONS, i -> "region" + i), 300, row -> {
                double common = random.nextGaussian();
                Arrays.setAll(state, i -> 0.8 * state[i] + common + random.nextGaussian());
                return join("\t", REGIONS, i -> level + 10 * state[i]);
            });
        }

        assertThat(run(String.join("", blocks("fMRI")))).contains("energy");
        assertThat(folder.resolve("brain.yaml")).content().contains("scaling: recent", "correlation:");
        assertThat(folder.resolve("brain.html")).content().contains("<svg");
        assertThat(folder.resolve("samples.csv")).content().hasLineCount(501);
    }

    /** A dry day peaks at 500 on the bridge, and a wet one at 300. The day after the last is dry. */
    @Test
    @Tag("release")
    void theCityPartGivesAnAlert() throws Exception {
        Random random = new Random(1);
        LocalDate monday = LocalDate.parse("2024-03-04");
        write("weather.csv", "date,rain", 43, day -> monday.plusDays(day) + (day % 4 == 1 ? ",6.2" : ",0"));
        write("counts.csv", "time,bridge,park,harbor", 1008, hour -> {
            double riders = (hour / 24 % 4 == 1 ? 0.6 : 1) * (260 - 240 * Math.cos(2 * Math.PI * hour / 24));
            return monday.atStartOfDay().plusHours(hour) + ","
                    + join(",", 3, i -> Math.round(riders / (1 + i) * (1 + 0.03 * random.nextGaussian())));
        });
        assertThat(run(String.join("", blocks("Counts and weather"))))
                .contains("\"question\":\"crowded\"", "\"firing\":true");
    }

    private static List<String> blocks(String heading) throws IOException {
        String section = Files.readString(TfmProcess.ROOT.resolve("docs/tutorial.md"))
                .split("\n## " + heading + "\n")[1]
                .split("\n## ")[0];
        return Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(section)
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    /** Each {@code tfm} command runs in this JVM, with its files in the folder, and any other line in a shell. */
    private String run(String script) throws Exception {
        StringBuilder out = new StringBuilder();
        for (String line : script.replaceAll("(fit .*)--budget \\w+", "$1" + SHORT_FIT)
                .lines()
                .toList()) {
            if (!line.startsWith("tfm ")) {
                assertThat(new TfmProcess(folder, Map.of(), "bash", "-ec", line).exitCode())
                        .isZero();
                continue;
            }
            Run run = stack.run(Arrays.stream(line.split(" "))
                    .skip(1)
                    .map(word -> word.matches("[\\w-]+\\.[a-z]+") ? folder.resolve(word) : word)
                    .toArray());
            assertThat(run.exitCode()).as(run.err()).isZero();
            out.append(run.out());
        }
        return out.toString();
    }

    private void write(String name, String header, int rows, IntFunction<Object> row) throws IOException {
        Files.writeString(folder.resolve(name), header + "\n" + join("\n", rows, row) + "\n");
    }

    private static String join(String separator, int count, IntFunction<Object> item) {
        return IntStream.range(0, count).mapToObj(item).map(Object::toString).collect(Collectors.joining(separator));
    }
}
