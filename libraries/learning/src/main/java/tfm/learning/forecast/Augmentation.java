package tfm.learning.forecast;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.ValueKind;
import tfm.core.forecast.linear.Detrending;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;

/**
 * Gives a training origin outages, level shifts, lost days and missing covariates, so that the same is nothing new in service. Each is a chance.
 *
 * @param outage that many sensors fail at once; each fails alone a tenth as often
 * @param shift of the level in the whole network, and likewise in each element alone
 * @param lostCycle that an earlier cycle is missing; without this, sparse counts get far too many events at night
 * @param withheld that the covariates end at the origin, and likewise that there are none at all
 */
public record Augmentation(double outage, double shift, double lostCycle, double withheld) {
    public static final Augmentation USUAL = new Augmentation(0.1, 0.03, 0.15, 0.08);

    /** As a share of the sensors. */
    private static final double LARGEST_OUTAGE = 0.4;

    Origin apply(Origin origin, Detrending model, RandomGenerator random) {
        StreamDefinition definition = model.stream().definition();
        ForecastSettings settings = definition.requireForecast();
        int context = settings.context();
        long cycle = settings.knownSeasons().stream()
                .findFirst()
                .map(season -> season.dividedBy(definition.requirePeriod()))
                .orElse(0L);
        double failing = random.nextDouble() < outage ? LARGEST_OUTAGE * random.nextDouble() : outage / 10;
        double common = shift(random);
        int values = model.stream().values();
        // Half of the outages take the whole context, and the others its newest part.
        int[] silence = IntStream.range(0, values)
                .map(i -> random.nextDouble() < failing ? 1 + random.nextInt(2 * context) : 0)
                .toArray();
        double[] shifts = IntStream.range(0, values)
                .mapToDouble(i -> common + shift(random))
                .toArray();
        int[] changed = IntStream.range(0, values)
                .filter(i -> silence[i] > 0 || shifts[i] != 0)
                .toArray();
        long shiftAge = context + random.nextLong(1 + Math.max(cycle, context));
        long lost = random.nextLong();
        double shown = definition.covariates().isEmpty() ? 1 : random.nextDouble();
        return new Origin(
                new MappedHistory(
                        origin.history(),
                        (slot, frame) -> {
                            long age = origin.slot() - slot;
                            if (age > shiftAge) {
                                boolean isLost = cycle > 0
                                        && new SplittableRandom(lost + (age + cycle / 2) / cycle).nextDouble()
                                                < lostCycle;
                                return isLost ? null : frame;
                            }
                            float[] copy = frame.clone();
                            for (int i : changed) {
                                copy[i] = age > 0 && age <= Math.min(context, silence[i])
                                        ? Float.NaN
                                        : shifted(model, i, frame[i], shifts[i]);
                            }
                            return copy;
                        },
                        slot -> shown >= (slot < origin.slot() ? withheld : 2 * withheld)),
                origin.slot());
    }

    /** Above a lower bound, a shift is a factor. */
    private static float shifted(Detrending model, int value, float reading, double shift) {
        ValueKind kind = model.stream().definition().kind();
        return kind.multiplies()
                ? kind.bound((float) (kind.lowest() + (reading - kind.lowest()) * Math.exp(Math.tanh(shift / 3))))
                : (float) (reading + shift * model.scaling().unit()[value]);
    }

    /** In units: mostly none, sometimes about one, and rarely many. */
    private double shift(RandomGenerator random) {
        return random.nextDouble() < shift ? random.nextGaussian() * Math.exp(random.nextGaussian()) : 0;
    }
}
