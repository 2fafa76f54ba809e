package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tfm.core.Progress;
import tfm.core.domain.Domain;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Evaluation;
import tfm.core.score.Scores;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.SparseMatrix;
import tfm.learning.DeviceChoice;
import tfm.learning.Learner;

/** Fits each data set with its graph and without any edge, for the same steps, and prints the rows of the manual's table.  */
class ForecastAblationRun {
    @ParameterizedTest
    @EnumSource(names = {"HANGZHOU", "OCEAN_COARSE", "FMRI", "LOS_LOOP", "PEMS08"})
    void theMembersAreJointWithTheGraph(ForecastData data, @TempDir Path folder) throws IOException {
        Model whole = data.fit(folder.resolve("model"), "--set", "flow.training.iterations=600");
        SignalStream stream = whole.stream();
        SignalStream apart = SignalStream.of(
                stream.definition(),
                new Domain(stream.layout(), true, SparseMatrix.of(stream.values(), stream.values(), (row, i) -> {})));
        Model alone =
                Learner.on(DeviceChoice.CPU).forecaster(apart, data.split(apart), Duration.ZERO, 0, Progress.SILENT);

        List<Origin> origins = data.origins(stream, 400);
        Scores with = Evaluation.score(stream.definition(), whole.forecaster(), origins)
                .orElseThrow();
        Scores without = Evaluation.score(stream.definition(), alone.forecaster(), origins)
                .orElseThrow();

        System.out.printf(
                "| %s | %.4g | %.4g | %.3f | %.4g | %.4g | %.3f |%n",
                data.label(),
                with.mae(),
                with.crps(),
                with.jointGain(),
                without.mae(),
                without.crps(),
                without.jointGain());
        // On few values the mixing learns what goes together, also without edges.
        assertThat(with.jointGain()).isLessThan(0.95).isLessThan(1.02 * without.jointGain());
    }
}
