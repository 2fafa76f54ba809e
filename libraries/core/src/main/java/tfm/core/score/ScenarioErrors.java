package tfm.core.score;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.statistics.Medians;
import tfm.core.stream.SignalStream;

/** Adds up the errors of whole scenarios. Each origin has a place of its own, so any thread may add it. */
public final class ScenarioErrors {
    private final Corridors corridors;
    private final List<Origin> origins;

    /** By origin. */
    private final Map<Trait, Sums[]> sums = new EnumMap<>(Trait.class);

    private record Sums(long count, double crps, double covered) {
        Sums plus(Sums other) {
            return new Sums(count + other.count, crps + other.crps, covered + other.covered);
        }
    }

    /** Over the corridors of the frames before the first origin. */
    public ScenarioErrors(SignalStream stream, List<Origin> origins) {
        corridors = Corridors.before(origins.get(0), stream.values());
        this.origins = origins;
        Arrays.stream(Trait.values()).forEach(trait -> sums.put(trait, new Sums[origins.size()]));
    }

    List<Origin> origins() {
        return origins;
    }

    /** Scores the forecast from the origin with this index, and returns it. */
    Scenarios add(int index, Scenarios forecast) {
        float[][] truth = origins.get(index).future(forecast.point().length, forecast.point()[0].length);
        sums.forEach((trait, own) -> own[index] = sums(
                Arrays.stream(forecast.members())
                        .map(path -> trait.of(path, corridors, truth))
                        .toArray(float[][]::new),
                trait.of(truth, corridors, truth)));
        return forecast;
    }

    /** Once all origins are added. */
    public ScenarioScores scores() {
        return scores(0, 1);
    }

    /** Of one of so many stretches of the origins. */
    public ScenarioScores scores(int stretch, int count) {
        SortedMap<Trait, ScenarioScores.Score> traits = new TreeMap<>();
        sums.forEach((trait, own) -> IntStream.range(0, own.length)
                .filter(index -> (long) index * count / own.length == stretch)
                .mapToObj(index -> own[index])
                .reduce(Sums::plus)
                .filter(all -> all.count > 0)
                .ifPresent(all ->
                        traits.put(trait, new ScenarioScores.Score(all.crps / all.count, all.covered / all.count))));
        return new ScenarioScores(traits, corridors.worst());
    }

    /** A truth that ties with some members lies anywhere among them, and is covered by the share of those places that the band holds. */
    private static Sums sums(float[][] members, float[] truth) {
        Medians.sortColumns(members);
        float[] sorted = new float[members.length];
        long count = 0;
        double crps = 0;
        double covered = 0;
        for (int i = 0; i < truth.length; i++) {
            if (!Float.isNaN(truth[i])) {
                int below = 0;
                int upTo = 1;
                for (int rank = 0; rank < sorted.length; rank++) {
                    sorted[rank] = members[rank][i];
                    below += sorted[rank] < truth[i] ? 1 : 0;
                    upTo += sorted[rank] <= truth[i] ? 1 : 0;
                }
                int places = sorted.length + 1;
                count++;
                crps += Errors.crps(sorted, truth[i]);
                covered += Math.max(0, Math.min(upTo, Errors.UPPER * places) - Math.max(below, Errors.LOWER * places))
                        / (upTo - below);
            }
        }
        return new Sums(count, crps, covered);
    }
}
