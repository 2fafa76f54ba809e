package tfm.learning.gate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.distance.Comparison;
import tfm.core.score.Scores;

/**
 * A new model's scores beside its rival's on the same frames.
 *
 * @param scores by name; the first always decides, and lower is better
 * @param rival the id of the serving model, of the baseline, or {@link #NO_RIVAL}
 * @param margins what chance can give in the scores that decide; none of those may be higher, and one must be lower by that much
 */
public record Verdict(
        Map<String, Double> scores, String rival, Map<String, Double> rivalScores, Map<String, Double> margins) {
    /** Before the first generator or matcher, nothing serves. */
    public static final String NO_RIVAL = "none";

    /** A rival whose score is no number loses to any that is one. */
    public boolean accepted() {
        return rivalScores.isEmpty()
                || (Double.isFinite(gain(first()))
                        ? isAhead() && deciding().anyMatch(name -> gain(name) > margins.getOrDefault(name, 0.0))
                        : Double.isFinite(scores.getOrDefault(first(), Double.NaN)));
    }

    public String summary() {
        return text(scores)
                + (rivalScores.isEmpty() ? "" : ", against " + text(rivalScores) + " for " + rival)
                + (!accepted() && gain(first()) > 0 && isAhead()
                        ? String.format(Locale.ROOT, "; a gain of up to %.2g could be chance", margins.get(first()))
                        : "");
    }

    private boolean isAhead() {
        return deciding().noneMatch(name -> gain(name) < 0);
    }

    private Stream<String> deciding() {
        return Stream.concat(Stream.of(first()), margins.keySet().stream());
    }

    private double gain(String name) {
        return rivalScores.getOrDefault(name, Double.NaN) - scores.getOrDefault(name, Double.NaN);
    }

    private String first() {
        return scores.keySet().iterator().next();
    }

    public static Map<String, Double> named(Scores scores) {
        return named(List.of("crps", "mae", "coverage"), scores.crps(), scores.mae(), scores.coverage());
    }

    static Map<String, Double> named(Comparison scores) {
        return named(List.of("energy", "w1", "spread"), scores.energy(), scores.w1(), scores.spread());
    }

    /** Against frames that are all alike there is no spread, and it is left out. */
    private static Map<String, Double> named(List<String> names, double... values) {
        Map<String, Double> named = new LinkedHashMap<>();
        IntStream.range(0, values.length)
                .filter(i -> i == 0 || Double.isFinite(values[i]))
                .forEach(i -> named.put(names.get(i), values[i]));
        return named;
    }

    /** Such as "energy 0.01200, w1 6.291". */
    public static String text(Map<String, Double> scores) {
        return scores.entrySet().stream()
                .map(score -> String.format(Locale.ROOT, "%s %.4g", score.getKey(), score.getValue()))
                .collect(Collectors.joining(", "));
    }
}
