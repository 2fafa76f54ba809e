package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.simulation.RoadSimulator;

/** What only a JVM of its own can show of the commands without a broker. */
@Order(Integer.MAX_VALUE)
class OfflineProcessTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"--help", "topics", "basis s.yaml"})
    void aSmallCommandLoadsNeitherDjlNorTheBroker(String command) throws Exception {
        Files.writeString(folder.resolve("s.yaml"), "name: s\ndomain: {grid: [2, 3]}");
        run("-Xlog:class+load:classes.log " + TfmProcess.QUICK_START, "vector", command);

        assertThat(folder.resolve("classes.log"))
                .content()
                .contains(" tfm.cli.Tfm ")
                .doesNotContain(" ai.djl.", " kafka.server.", " scala.");
    }

    @Test
    @Tag("release")
    void aRepeatableFitAndItsSamplesDoNotDependOnTheNumberOfCores() throws Exception {
        Files.writeString(
                folder.resolve("s.yaml"),
                "name: s\ndomain: {grid: [6, 8]}\nflow: {training: {iterations: 20, width: 16}}");
        Files.write(
                folder.resolve("f.csv"),
                Arrays.stream(new RoadSimulator(1).next(300))
                        .map(frame -> Arrays.toString(frame).replaceAll("[\\[\\] ]", ""))
                        .toList());
        List<String> samples = new ArrayList<>();
        for (int cores : List.of(1, 4)) {
            String option = TfmProcess.QUICK_START + " -XX:ActiveProcessorCount=" + cores;
            run(option, "scalar", "fit s.yaml --task generate --frames f.csv --out model" + cores);
            samples.add(run(option, "scalar", "generate model" + cores + " --count 700"));
        }

        assertThat(folder.resolve("model4")).hasSameBinaryContentAs(folder.resolve("model1"));
        assertThat(samples.get(1)).hasLineCount(701).isEqualTo(samples.get(0));
    }

    @Test
    void noBrokerAtTheAddressIsOneLineThroughASymbolicLink() throws Exception {
        Path link = Files.createSymbolicLink(folder.resolve("linked tfm"), TfmProcess.LAUNCHER);

        TfmProcess status =
                new TfmProcess(folder, Map.of(), link, "status", "--bootstrap", "127.0.0.1:" + TfmProcess.freePort());

        assertThat(status.exitCode()).isEqualTo(1);
        assertThat(status.err()).hasLineCount(1).contains("no broker answers");
    }

    private String run(String options, String kernels, String command) throws Exception {
        TfmProcess process = new TfmProcess(
                folder,
                Map.of("TFM_OPTS", options, "TFM_KERNELS", kernels),
                Stream.concat(Stream.of(TfmProcess.LAUNCHER), Stream.of(command.split(" ")))
                        .toArray());
        assertThat(process.exitCode()).as(process.err()).isZero();
        return process.out();
    }
}
