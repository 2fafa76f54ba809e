package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.marginal.Part;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.Evaluation;
import tfm.core.score.ScenarioErrors;
import tfm.core.score.ScenarioScores;
import tfm.core.score.Trait;

/** A model's scores of whole scenarios, beside those of its Gaussian. */
record ScenarioChecks(ScenarioScores ours, ScenarioScores gaussian) {
    /** It prints the manual's row. */
    static ScenarioChecks of(String name, Model model, List<Origin> origins) {
        Function<Forecaster, ScenarioScores> scores = forecaster -> {
            ScenarioErrors errors = new ScenarioErrors(model.stream(), origins);
            Evaluation.score(model.stream().definition(), forecaster, errors);
            return errors.scores();
        };
        ScenarioScores ours = scores.apply(model.forecaster());
        ScenarioScores gaussian = model.switchedOff().contains(Part.FLOW)
                ? ours
                : scores.apply(model.forecaster().upTo(Part.NETWORK).orElseThrow());
        System.out.printf(
                "| %s | %s | %s | %.2f |%n%s%n",
                name,
                model.forecaster().dependence().getClass().getSimpleName(),
                ours.traits().keySet().stream()
                        .map(trait -> "%.3f".formatted(ours.crps(trait) / gaussian.crps(trait)))
                        .collect(Collectors.joining(" | ")),
                ours.mean() / gaussian.mean(),
                ours.traits().values().stream()
                        .map(score -> "%.4g (%.3f)".formatted(score.crps(), score.coverage()))
                        .toList());
        return new ScenarioChecks(ours, gaussian);
    }

    /** In no score is it more than a share worse than the Gaussian. */
    void assertNoHarm(double share) {
        assertThat(ours.worstRatio(gaussian))
                .as("the worst ratio to the Gaussian")
                .isLessThanOrEqualTo(1 + share);
    }

    void assertTheFlowPays() {
        assertThat(ours.mean() / gaussian.mean())
                .as("the mean ratio to the Gaussian")
                .isLessThanOrEqualTo(0.93);
    }

    /** Of Los-loop, after a whole fit. */
    void assertFreewayScores() {
        assertThat(ours.crps(Trait.CORRIDOR_WORST)).isLessThanOrEqualTo(3.3);
        assertThat(ours.crps(Trait.ROUGHNESS)).isLessThanOrEqualTo(8.7);
        assertThat(ours.traits().values())
                .allSatisfy(score -> assertThat(score.coverage()).isBetween(0.86, 0.94));
    }
}
