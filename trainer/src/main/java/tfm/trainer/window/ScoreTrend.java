package tfm.trainer.window;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.core.definition.SeasonLengths;
import tfm.core.definition.StreamDefinition;

/**
 * A stream's live CRPS, in blocks of periods. A block spans the shortest season, so that a rush hour is no worsening. Series may lie at any
 * times, so each counts its own periods, and the one that is furthest tells how many have passed.
 */
public final class ScoreTrend {
    private static final double WORSE = 1.3;
    private static final int SHORTEST_BLOCK = 64;
    private static final int LONGEST_BLOCK = 288;
    private static final int MOST_DOUBLINGS = 20;

    private final int block;
    /** The scores of the last block, by period. */
    private final NavigableMap<Long, DoubleSummaryStatistics> recent = new TreeMap<>();

    /** The period of each series' last score. */
    private final Map<String, Long> periods = new HashMap<>();

    private long now;
    private long sinceFit;
    private int unhelpfulRefits;

    /** The first block's mean. It stands in for the gate's score, which a published model lacks. */
    private double first = Double.NaN;

    ScoreTrend(StreamDefinition definition) {
        long season = SeasonLengths.possible(definition, 1).stream()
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
                .ifPresent(crps -> add(score.getSeries(), crps, score.getRevision() > 0));
    }

    private void add(String series, double crps, boolean revised) {
        Long last = periods.get(series);
        long period = last == null ? Math.max(1, now) : revised ? last : last + 1;
        periods.put(series, period);
        recent.computeIfAbsent(period, key -> new DoubleSummaryStatistics()).accept(crps);
        if (period > now) {
            now = period;
            sinceFit++;
            recent.headMap(now - block, true).clear();
            periods.values().removeIf(one -> one < now - block);
            first = Double.isNaN(first) && recent.size() == block ? mean() : first;
        }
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
        return recent.values().stream()
                .collect(
                        DoubleSummaryStatistics::new,
                        DoubleSummaryStatistics::combine,
                        DoubleSummaryStatistics::combine)
                .getAverage();
    }
}
