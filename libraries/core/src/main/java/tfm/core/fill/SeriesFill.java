package tfm.core.fill;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import tfm.core.InputException;
import tfm.core.Prefetcher;
import tfm.core.flow.Noise;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.history.ArrayHistory;
import tfm.core.history.TimeGrid;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Repairs a series with a forecaster's calendar and autoregression. What its values have in common is learned from the series itself. */
public record SeriesFill(LinearModel model) {

    private static final long MOST_VALUES = 20_000_000;
    private static final long MOST_MEMBER_VALUES = 250_000_000;

    /** The spread is measured with so many draws. An error over their root mean square then has Student's distribution, and this 90% bound. */
    private static final int TRIAL_DRAWS = 6;

    private static final double STUDENT_BOUND = 1.943;

    private static final int FEWEST_HIDDEN = 2000;
    private static final int MOST_COPIES = 200;

    /** A step of the result is a slot, from the first frame to the last. Every member keeps the readings, and a value without any stays NaN. */
    public Scenarios of(ArrayHistory history, int members, long seed) {
        SignalStream stream = model.detrending().stream();
        ArrayHistory checked = history.readings(stream.definition(), stream.values());
        long slots = checked.end().slot() - checked.slot(0);
        if (members < 0 || slots * stream.values() > Math.min(MOST_VALUES, MOST_MEMBER_VALUES / Math.max(1, members))) {
            throw new InputException(
                    "%d members of %d frames of %d values are not within the limits of a fill, which are %d values, and %d in all members; take fewer rows at a time"
                            .formatted(members, slots, stream.values(), MOST_VALUES, MOST_MEMBER_VALUES));
        }
        float[][] frames = LongStream.range(0, slots)
                .mapToObj(slot -> Objects.requireNonNullElseGet(
                        checked.frame(checked.slot(0) + slot), () -> Tensor.floats(stream.values(), i -> Double.NaN)))
                .toArray(float[][]::new);
        double[][] readings = IntStream.range(0, stream.values())
                .mapToObj(value -> Deviations.each(frames.length, frame -> frames[frame][value]))
                .toArray(double[][]::new);
        TimeGrid grid = stream.grid(checked.grid().time(checked.slot(0)));
        Smoother smoother = smoother(grid, readings);
        double[] mean = smoother.mean();
        double stretch = members == 0 || mean.length == 0 ? 1 : stretch(grid, readings, mean.length);
        return new Scenarios(
                filled(frames, smoother, mean),
                Prefetcher.of(stream.values(), members, member -> {
                            double[] noise = smoother.noise(Noise.of(seed, member));
                            return filled(
                                    frames, smoother, Deviations.each(mean.length, i -> mean[i] + stretch * noise[i]));
                        })
                        .toList()
                        .toArray(float[][][]::new));
    }

    private Smoother smoother(TimeGrid grid, double[][] readings) {
        double[][] weights = model.drift().shared().exact();
        double[] taps = Deviations.each(
                Math.max(2, weights.length + 1),
                lag -> lag == 0 ? 1 : lag <= weights.length ? -weights[lag - 1][0] : 0);
        // The deviations of a random walk are taken from the last one.
        taps[1] -= model.detrending().wanders() ? Arrays.stream(taps).sum() : 0;
        if (readings[0].length < 2 * taps.length) {
            throw new InputException("a fill with this model needs %d frames, but the series has %d"
                    .formatted(2 * taps.length, readings[0].length));
        }
        return new Smoother(model.detrending(), new Filter(taps), grid, readings);
    }

    private float[][] filled(float[][] frames, Smoother smoother, double[] fills) {
        float[] bounded = Tensor.floats(fills.length, i -> fills[i]);
        model.detrending().stream()
                .definition()
                .yieldingTo(Arrays.stream(frames))
                .kind()
                .bound(bounded);
        float[][] filled = Arrays.stream(frames).map(float[]::clone).toArray(float[][]::new);
        smoother.each(
                (value, frame, index) -> filled[frame][value] = smoother.isSilent(value) ? Float.NaN : bounded[index]);
        return filled;
    }

    /** The factor under which the 90% band holds 90% of some readings that are hidden for a trial. */
    private double stretch(TimeGrid grid, double[][] readings, int gaps) {
        Smoother trial = smoother(grid, withMoreGaps(readings, gaps));
        double[] mean = trial.mean();
        List<double[]> draws = Prefetcher.of(readings.length, TRIAL_DRAWS, draw -> trial.noise(new Noise(draw)))
                .toList();
        DoubleStream.Builder ratios = DoubleStream.builder();
        trial.each((value, frame, index) -> ratios.add(Math.abs(readings[value][frame] - mean[index])
                / Math.sqrt(draws.stream()
                                .mapToDouble(draw -> draw[index] * draw[index])
                                .sum()
                        / TRIAL_DRAWS)));
        double[] sorted = ratios.build().filter(Double::isFinite).sorted().toArray();
        return sorted.length == 0 ? 1 : sorted[(int) (0.9 * sorted.length)] / STUDENT_BOUND;
    }

    /** Copies the gaps of an eighth of the time to other times and values, again and again, so that the new gaps are like the real ones. */
    private static double[][] withMoreGaps(double[][] readings, int gaps) {
        double[][] hidden = Arrays.stream(readings).map(double[]::clone).toArray(double[][]::new);
        int frames = readings[0].length;
        long wanted = Math.min(Math.max(FEWEST_HIDDEN, gaps / 4), ((long) frames * readings.length - gaps) / 20);
        SplittableRandom random = new SplittableRandom(0);
        for (int copy = 0; copy < MOST_COPIES && wanted > 0; copy++) {
            int from = random.nextInt(frames);
            int to = random.nextInt(frames);
            int turn = random.nextInt(readings.length);
            for (int value = 0; value < readings.length; value++) {
                double[] target = hidden[(value + turn) % readings.length];
                for (int frame = 0; frame <= frames / 8; frame++) {
                    if (Double.isNaN(readings[value][(from + frame) % frames])
                            && !Double.isNaN(target[(to + frame) % frames])) {
                        target[(to + frame) % frames] = Double.NaN;
                        wanted--;
                    }
                }
            }
        }
        return hidden;
    }
}
