package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.forecast.FlowForecaster;
import tfm.core.score.ScenarioScores;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.SparseMatrix;
import tfm.learning.forecast.Augmentation;

/** What the paper's parts buy in the scenarios of Los-loop. All flows have the same marginals, and no test row is read. It prints the manual's rows. */
class FlowAblationRun {
    private static final int SEEDS = 3;

    @Test
    void noVariantBeatsTheDefaultClearly() throws IOException {
        Trial trial = ForecastData.LOS_LOOP.trial();
        SignalStream stream =
                with(trial.stream(), Map.of("forecast.flow.steps", "4", "flow.training.iterations", "800"));
        Domain apart =
                new Domain(stream.layout(), true, SparseMatrix.of(stream.values(), stream.values(), (row, i) -> {}));
        Map<String, SignalStream> variants = new LinkedHashMap<>();
        variants.put("The default", stream);
        variants.put("With the heat path, at κ = 2", with(stream, Map.of("flow.kappa", "2")));
        variants.put(
                "Without the Laplacian in the start",
                new SignalStream(stream.definition(), stream.domain(), Basis.of(apart, null, Progress.SILENT)));
        variants.put(
                "Without the graph among the messages", new SignalStream(stream.definition(), apart, stream.basis()));
        FlowForecaster fitted = trial.fit(Augmentation.USUAL);

        Map<String, Double> means = new LinkedHashMap<>();
        variants.forEach((name, variant) -> {
            List<ScenarioScores> seeds = LongStream.range(0, SEEDS)
                    .mapToObj(seed -> trial.scenarios(fitted, variant, seed))
                    .toList();
            DoubleSummaryStatistics all =
                    seeds.stream().mapToDouble(ScenarioScores::mean).summaryStatistics();
            means.put(name, all.getAverage());
            System.out.printf("| %s | %.3f | %.3f to %.3f |%n", name, all.getAverage(), all.getMin(), all.getMax());
        });

        double usual = means.get("The default");
        assertThat(means.values()).allMatch(mean -> usual < 1.01 * mean);
    }

    private static SignalStream with(SignalStream stream, Map<String, String> keys) {
        return stream.under(StreamDefinition.parse(stream.definition().toJson(), keys));
    }
}
