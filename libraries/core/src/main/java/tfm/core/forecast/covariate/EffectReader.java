package tfm.core.forecast.covariate;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import tfm.core.domain.GapFiller;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * The covariates' effects around one origin. Profiles are pooled from frames with their effects taken out, and then get those of their own
 * time. So yesterday's rain or works do not linger in today's forecast. Steps count from the origin. It is for one thread.
 */
public final class EffectReader {

    /** A frame that was cut to less than this share says little of what it would have been. */
    private static final float LEAST_FACTOR = 0.2f;

    /** An unknown covariate acts as it has on average over so long, or over as many slots as are sampled. */
    private static final Duration LATELY = Duration.ofDays(14);

    private static final int SAMPLED = 56;
    private static final double GOLDEN_RATIO = 0.618034;

    private final List<Effect> effects;
    private final Origin origin;
    private final Scaling scaling;
    private final float lowest;
    private final boolean multiplies;
    private final int[] active;
    private final CovariateReader reader;
    private final Map<Integer, float[]> usual = new HashMap<>();
    private final Map<Long, float[]> totals = new HashMap<>();

    /** By slot, for all origins of the history: the totals where each covariate is known, and each covariate's positions. */
    private final Map<Long, float[]> knownTotals;

    private final List<Map<Long, float[]>> positions;

    /** With an effect for each of the stream's covariates, or with none. */
    public EffectReader(SignalStream stream, List<Effect> effects, Origin origin, Scaling scaling) {
        this.effects = effects;
        this.origin = origin;
        this.scaling = scaling;
        lowest = stream.definition().kind().lowest();
        multiplies = stream.definition().kind().multiplies();
        active = IntStream.range(0, effects.size())
                .filter(covariate -> !effects.get(covariate).isOff())
                .toArray();
        knownTotals = active.length == 0 ? Map.of() : origin.history().memo(effects);
        positions = effects.stream().map(origin.history()::memo).toList();
        reader = new CovariateReader(stream, origin.history());
    }

    /** The origin, on frames as they would have been under average covariates. */
    public Origin neutral() {
        return active.length == 0
                ? origin
                : new Origin(
                        new MappedHistory(origin.history(), (slot, frame) -> {
                            float[] total = total(slot);
                            float[] neutral = new float[frame.length];
                            for (int i = 0; i < frame.length; i++) {
                                float own = CovariateReader.of(total, i);
                                neutral[i] = !multiplies
                                        ? frame[i] - own * scaling.unit()[i]
                                        : own < LEAST_FACTOR ? Float.NaN : lowest + (frame[i] - lowest) / own;
                            }
                            return neutral;
                        }),
                        origin.slot());
    }

    /** A neutral frame under the covariates of a step. Without any effect it is the same array. */
    public float[] apply(int step, float[] neutral) {
        if (active.length == 0) {
            return neutral;
        }
        float[] total = total(origin.slot() + step);
        float[] frame = new float[neutral.length];
        for (int i = 0; i < frame.length; i++) {
            float own = CovariateReader.of(total, i);
            frame[i] = multiplies ? lowest + (neutral[i] - lowest) * own : neutral[i] + own * scaling.unit()[i];
        }
        return frame;
    }

    /** How far each covariate has moved a step's profile from where it would be without being known, in units of the scaling. */
    public List<float[]> moves(int step, float[] profile) {
        return IntStream.range(0, effects.size())
                .mapToObj(covariate -> {
                    float[] now = filled(covariate, origin.slot() + step);
                    float[] otherwise = usual(covariate);
                    return Tensor.floats(
                            profile.length,
                            i -> multiplies
                                    ? (profile[i] - lowest)
                                            / scaling.unit()[i]
                                            * (1 - CovariateReader.of(otherwise, i) / CovariateReader.of(now, i))
                                    : CovariateReader.of(now, i) - CovariateReader.of(otherwise, i));
                })
                .toList();
    }

    /** A covariate at a step, from −1 at its lowest knot to 1 at its highest. NaN is unknown. */
    public float[] ranks(int covariate, int step) {
        float[] ranks = positions(covariate, origin.slot() + step).clone();
        for (int i = 0; i < ranks.length; i++) {
            ranks[i] = 2 * ranks[i] / (effects.get(covariate).knots().length - 1) - 1;
        }
        return ranks;
    }

    private float[] positions(int covariate, long slot) {
        Function<Long, float[]> read = key -> {
            float[] numbers = reader.at(covariate, slot);
            return Tensor.floats(numbers.length, i -> effects.get(covariate).position(numbers[i]));
        };
        return origin.history().showsCovariates(slot)
                ? positions.get(covariate).computeIfAbsent(slot, read)
                : read.apply(slot);
    }

    private float[] total(long slot) {
        boolean shown = origin.history().showsCovariates(slot);
        float[] total = shown ? knownTotals.get(slot) : null;
        if (total != null) {
            return total;
        }
        boolean known = shown
                && Arrays.stream(active).allMatch(covariate -> GapFiller.gaps(positions(covariate, slot)).length == 0);
        return (known ? knownTotals : totals)
                .computeIfAbsent(
                        slot,
                        key -> Arrays.stream(active)
                                .mapToObj(covariate -> filled(covariate, slot))
                                .reduce((a, b) -> Tensor.floats(
                                        Math.max(a.length, b.length),
                                        i -> multiplies
                                                ? CovariateReader.of(a, i) * CovariateReader.of(b, i)
                                                : CovariateReader.of(a, i) + CovariateReader.of(b, i)))
                                .orElseThrow());
    }

    private float[] filled(int covariate, long slot) {
        float[] known = known(covariate, slot);
        for (int gap : GapFiller.gaps(known)) {
            known[gap] = usual(covariate)[gap];
        }
        return known;
    }

    /** The factor or the offset, and NaN where the covariate is unknown. */
    private float[] known(int covariate, long slot) {
        Effect effect = effects.get(covariate);
        float[] places = positions(covariate, slot);
        float[] known = new float[Math.max(places.length, effect.heights().elements())];
        for (int i = 0; i < known.length; i++) {
            float position = CovariateReader.of(places, i);
            float height = Float.isNaN(position) ? position : effect.height(i, position);
            known[i] = multiplies ? (float) Math.exp(height) : height;
        }
        return known;
    }

    /** The slots meet all times of day, and crowd toward the origin, since weather lasts. One at which it is unknown has the training frames' mean effect. */
    private float[] usual(int covariate) {
        return usual.computeIfAbsent(covariate, key -> {
            long slots =
                    Math.max(SAMPLED, LATELY.dividedBy(origin.history().grid().period()));
            float[][] known = IntStream.range(0, SAMPLED)
                    .mapToObj(k ->
                            known(covariate, origin.slot() - 1 - (long) (Math.pow(k * GOLDEN_RATIO % 1, 3) * slots)))
                    .toArray(float[][]::new);
            float[] mean = new float[known[0].length];
            for (float[] one : known) {
                for (int i = 0; i < mean.length; i++) {
                    mean[i] += (Float.isNaN(one[i]) ? (multiplies ? 1 : 0) : one[i]) / SAMPLED;
                }
            }
            return mean;
        });
    }
}
