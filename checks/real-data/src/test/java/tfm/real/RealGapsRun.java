package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.cli.Run;
import tfm.cli.files.FrameOptions;
import tfm.core.forecast.StepForecast;
import tfm.core.model.Model;
import tfm.core.tensor.Tensor;

/** The quality of filled gaps on public data. */
class RealGapsRun {
    @Test
    void aHiddenFifthOfPems08IsFilledFromTheRest(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("model");
        Run.tfm(
                        "fit",
                        RealData.file("pems08/stream.yaml"),
                        "--task",
                        "generate",
                        "--frames",
                        RealData.file("pems08/generation-train.npy"),
                        "--out",
                        file,
                        "--json",
                        "--budget=2m")
                .json();
        Model model = Model.decode(Files.readAllBytes(file));
        SplittableRandom random = new SplittableRandom(1);
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        for (float[] frame : new FrameOptions()
                .readWhole(
                        RealData.file("pems08/generation-test.npy"),
                        model.stream().definition(),
                        model.stream().domain(),
                        note -> {})
                .readings()) {
            float[] observed = Tensor.floats(frame.length, i -> random.nextInt(5) == 0 ? Float.NaN : frame[i]);
            StepForecast samples = new StepForecast(
                    frame,
                    model.generator()
                            .sample(
                                    model.stream().definition(),
                                    random.nextInt(),
                                    0,
                                    32,
                                    model.generator().units().usual(),
                                    observed));
            float[][] sorted = samples.sorted();
            for (int i = 0; i < frame.length; i++) {
                if (!Float.isNaN(observed[i])) {
                    assertThat(sorted[i]).containsOnly(frame[i]);
                } else if (!Float.isNaN(frame[i])) {
                    errors.accept(Math.abs(StepForecast.quantile(sorted[i], 0.5) - frame[i]));
                }
            }
        }

        System.out.printf("pems08: MAE %.2f on hidden values%n", errors.getAverage());
        assertThat(errors.getAverage()).isLessThanOrEqualTo(19.5);
    }
}
