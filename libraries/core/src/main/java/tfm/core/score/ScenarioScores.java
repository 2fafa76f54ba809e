package tfm.core.score;

import java.util.Optional;
import java.util.SortedMap;
import tfm.core.definition.Aggregate;

/**
 * How well the members forecast each {@link Trait}. One that was never observed is absent.
 *
 * @param worst which extreme counted as the worst
 */
public record ScenarioScores(SortedMap<Trait, Score> traits, Aggregate worst) {
    /** The CRPS, and the coverage of the 90% band. */
    public record Score(double crps, double coverage) {}

    /** The geometric mean of the CRPS, which lets each trait count alike. One that is forecast without error says nothing. */
    public double mean() {
        return Math.exp(traits.values().stream()
                .mapToDouble(Score::crps)
                .filter(crps -> crps != 0)
                .map(Math::log)
                .average()
                .orElse(Double.NaN));
    }

    /** Of one trait, or NaN. */
    public double crps(Trait trait) {
        return Optional.ofNullable(traits.get(trait)).map(Score::crps).orElse(Double.NaN);
    }

    /** The largest ratio of a CRPS to the other's. */
    public double worstRatio(ScenarioScores other) {
        return traits.keySet().stream()
                .mapToDouble(trait -> crps(trait) / other.crps(trait))
                .filter(Double::isFinite)
                .max()
                .orElse(1);
    }
}
