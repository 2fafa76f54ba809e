package tfm.trainer.window;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalDouble;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.core.definition.StreamDefinition;

/** A stream's live CRPS, in blocks of frames. A block spans the shortest season, so that a rush hour is no worsening. */
public final class ScoreTrend {
    private static final double WORSE = 1.3;
    private static final int SHORTEST_BLOCK = 64;
    private static final int LONGEST_BLOCK = 288;
    private static final int MOST_DOUBLINGS = 20;

    private final int block;
    private final Deque<Double> recent = new ArrayDeque<>();
    private long sinceFit;
    private int unhelpfulRefits;

    /** The first block's mean. It stands in for the gate's score, which a published model lacks. */
    private double first = Double.NaN;

    ScoreTrend(StreamDefinition definition) {
        long season = definition.forecast() == null
                ? 0
                : definition.forecast().seasons().stream()
                        .findFirst()
                        .map(first -> first.dividedBy(definition.requirePeriod()))
                        .orElse(0L);
        block = (int) Math.max(SHORTEST_BLOCK, Math.min(LONGEST_BLOCK, season));
    }

    public void add(Score score) {
        score.getSteps().stream()
                .mapToDouble(StepScore::getCrps)
                .filter(Double::isFinite)
                .average()
                .ifPresent(crps -> {
                    recent.addLast(crps);
                    sinceFit++;
                    if (recent.size() > block) {
                        recent.removeFirst();
                    }
                    first = Double.isNaN(first) && recent.size() == block ? mean() : first;
                });
    }

    /** Each refit that does not bring the scores back doubles the wait for the next, which then has more new frames to learn from. */
    public boolean hasWorsened(OptionalDouble judged) {
        if (sinceFit < block) {
            return false;
        }
        boolean worse = mean() > WORSE * judged.orElse(first);
        unhelpfulRefits = worse ? unhelpfulRefits : 0;
        return worse && sinceFit >= (long) block << Math.max(0, unhelpfulRefits - 1);
    }

    public void fitStarted() {
        unhelpfulRefits = Math.min(MOST_DOUBLINGS, unhelpfulRefits + 1);
        sinceFit = 0;
    }

    private double mean() {
        return recent.stream().mapToDouble(Double::doubleValue).average().orElse(0);
    }
}
