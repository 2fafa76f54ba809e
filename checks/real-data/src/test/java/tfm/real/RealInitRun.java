package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;
import static tfm.cli.Run.tfm;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.cli.Run;

/** From a user's files to a report, by the commands that {@code tfm init} prints. */
class RealInitRun {
    @TempDir
    Path folder;

    /** The fit is cut short, which is all that differs from the commands that init prints. */
    @ParameterizedTest
    @CsvSource({"los-loop/speed.csv, los-loop/adjacency.csv, 'period: 5m'", "fmri/subject-1.npy, , 'scaling: recent'"})
    void threeCommandsGiveAReport(String frames, String edges, String line) throws IOException {
        List<Object> init = new ArrayList<>(
                List.of("init", RealData.file(frames), "--out", folder.resolve("stream.yaml"), "--json"));
        init.addAll(edges == null ? List.of() : List.of("--edges", RealData.file(edges)));
        Run draft = tfm(init.toArray());
        draft.followIn(folder);

        assertThat(draft.json().path("definition").asText()).contains(line);
        assertThat(Files.readString(folder.resolve("report.html")))
                .contains("90% band")
                .doesNotContain("NaN");
    }
}
