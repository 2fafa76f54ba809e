package tfm.learning.forecast;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.ValueKind;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;

/** Gives a training origin outages, level shifts, lost days and missing covariates, so that the same is nothing new in service. */
record Augmentation(StreamDefinition definition, Scaling scaling) {
    /** The chance that many sensors fail at once, and the largest share of them. */
    private static final double OUTAGE = 0.1;

    private static final double LARGEST_OUTAGE = 0.4;
    private static final double OWN_OUTAGE = 0.01;

    /** The chance of a level shift in the whole network, and likewise in each element alone. */
    private static final double SHIFT = 0.03;

    /** The chance that an earlier cycle is missing. Without this a few days of frames are memorized. */
    private static final double LOST_CYCLE = 0.15;

    /** The chance that the covariates end at the origin, and likewise that there are none at all. */
    private static final double WITHHELD = 0.08;

    Origin apply(Origin origin, RandomGenerator random) {
        ForecastSettings settings = definition.requireForecast();
        int context = settings.context();
        long cycle = settings.knownSeasons().stream()
                .findFirst()
                .map(season -> season.dividedBy(definition.requirePeriod()))
                .orElse(0L);
        double outage = random.nextDouble() < OUTAGE ? LARGEST_OUTAGE * random.nextDouble() : OWN_OUTAGE;
        double common = shift(random);
        int values = scaling.unit().length;
        // Half of the outages take the whole context, and the others its newest part.
        int[] silence = IntStream.range(0, values)
                .map(i -> random.nextDouble() < outage ? 1 + random.nextInt(2 * context) : 0)
                .toArray();
        double[] shifts = IntStream.range(0, values)
                .mapToDouble(i -> common + shift(random))
                .toArray();
        int[] changed = IntStream.range(0, values)
                .filter(i -> silence[i] > 0 || shifts[i] != 0)
                .toArray();
        long shiftAge = context + random.nextLong(1 + Math.max(cycle, context));
        long lost = random.nextLong();
        double withheld = definition.covariates().isEmpty() ? 1 : random.nextDouble();
        return new Origin(
                new MappedHistory(
                        origin.history(),
                        (slot, frame) -> {
                            long age = origin.slot() - slot;
                            if (age > shiftAge) {
                                boolean isLost = cycle > 0
                                        && new SplittableRandom(lost + (age + cycle / 2) / cycle).nextDouble()
                                                < LOST_CYCLE;
                                return isLost ? null : frame;
                            }
                            float[] copy = frame.clone();
                            for (int i : changed) {
                                copy[i] = age > 0 && age <= Math.min(context, silence[i])
                                        ? Float.NaN
                                        : shifted(i, frame[i], shifts[i]);
                            }
                            return copy;
                        },
                        slot -> withheld >= (slot < origin.slot() ? WITHHELD : 2 * WITHHELD)),
                origin.slot());
    }

    /** Above a lower bound, a shift is a factor. */
    private float shifted(int value, float reading, double shift) {
        ValueKind kind = definition.kind();
        return kind.multiplies()
                ? kind.bound((float) (kind.lowest() + (reading - kind.lowest()) * Math.exp(Math.tanh(shift / 3))))
                : (float) (reading + shift * scaling.unit()[value]);
    }

    /** In units: mostly none, sometimes about one, and rarely many. */
    private static double shift(RandomGenerator random) {
        return random.nextDouble() < SHIFT ? random.nextGaussian() * Math.exp(random.nextGaussian()) : 0;
    }
}
