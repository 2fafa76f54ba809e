package tfm.real;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import tfm.core.forecast.Forecaster;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.statistics.Moments;

/** Something that no training frame held, put into 48 real rows of four elements. */
enum Event {
    FLOOD,
    STEP,
    UNIT,
    CLOSURE,
    NOISE,
    SPIKE;

    private static final int ROWS = 48;
    private static final int STEPS = 6;

    /** The deciles of Student's distribution with three degrees of freedom. */
    private static final double[] STUDENT = {-1.6377, -0.9785, -0.5844, -0.2767, 0, 0.2767, 0.5844, 0.9785, 1.6377};

    /**
     * From the event's third reading on. The rule to beat is the last reading, with a spread that follows the last three changes. After a spike it is
     * the forecaster itself, without the spike.
     *
     * @param loss of the four elements over the rule's, or over their own without the event if that is larger
     * @param others the other elements' loss over theirs without the event
     */
    record Outcome(double loss, double coverage, double others) {}

    /** The elements that correlate best with the first, before a row, are hit 30 rows after it. */
    Outcome strike(Drafted data, Forecaster forecaster, int firstRow) {
        int start = firstRow + 30;
        float[][] clean = data.history().frames().subList(0, start + ROWS).toArray(float[][]::new);
        List<Moments> usual = IntStream.range(0, clean[0].length)
                .mapToObj(i -> Moments.of(IntStream.range(0, firstRow)
                        .mapToDouble(row -> clean[row][i])
                        .filter(Double::isFinite)))
                .toList();
        List<Integer> hit = IntStream.range(0, usual.size())
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -IntStream.range(0, firstRow)
                                .mapToDouble(
                                        row -> (clean[row][i] - usual.get(i).mean())
                                                * (clean[row][0] - usual.get(0).mean()))
                                .filter(Double::isFinite)
                                .sum()
                        / Math.sqrt(usual.get(i).squares())))
                .limit(4)
                .toList();
        float[][] struck = Arrays.stream(clean).map(float[]::clone).toArray(float[][]::new);
        Random random = new Random(0);
        for (int t = 0; t < ROWS; t++) {
            for (int i : hit) {
                struck[start + t][i] =
                        (float) reading(clean[start + t][i], t, usual.get(i).deviation(), random);
            }
        }
        return score(
                clean,
                struck,
                hit,
                start,
                (frames, row) -> forecaster
                        .forecast(
                                data.model().stream().definition(),
                                new Origin(ArrayHistory.of(data.history().grid(), frames), row),
                                0,
                                1)
                        .quantiles(Deciles.LEVELS));
    }

    private double reading(double real, int t, double deviation, Random random) {
        return switch (this) {
            case FLOOD -> real + 60 * deviation * Math.pow(t / 12.0, 3) * Math.exp(3 - t / 4.0);
            case STEP -> real + 12 * deviation;
            case UNIT -> real * 1000;
            case CLOSURE -> real * 0;
            case NOISE -> real + 6 * deviation * Math.abs(random.nextGaussian());
            case SPIKE -> real + (t == 0 ? 200 * deviation : 0);
        };
    }

    private Outcome score(
            float[][] clean,
            float[][] struck,
            List<Integer> hit,
            int start,
            BiFunction<float[][], Integer, float[][][]> forecast) {
        Deciles own = new Deciles();
        Deciles ownCalm = new Deciles();
        Deciles rule = new Deciles();
        Deciles others = new Deciles();
        Deciles othersCalm = new Deciles();
        for (int row = start + 3; row < start + ROWS - STEPS; row++) {
            int origin = row;
            float[][][] calm = forecast.apply(clean, row);
            float[][][] upset = forecast.apply(struck, row);
            for (int cell = 0; cell < STEPS * clean[0].length; cell++) {
                int step = cell % STEPS;
                int i = cell / STEPS;
                (hit.contains(i) ? own : others).add(k -> upset[k][step][i], struck[row + step][i]);
                (hit.contains(i) ? ownCalm : othersCalm).add(k -> calm[k][step][i], clean[row + step][i]);
                if (hit.contains(i)) {
                    rule.add(
                            k -> this == SPIKE ? calm[k][step][i] : persistence(struck, origin, i, step, k),
                            struck[row + step][i]);
                }
            }
        }
        return new Outcome(
                own.loss() / Math.max(ownCalm.loss(), rule.loss()), own.coverage(), others.loss() / othersCalm.loss());
    }

    static double persistence(float[][] frames, int origin, int element, int step, int decile) {
        double change = IntStream.range(origin - 3, origin)
                .mapToDouble(row -> Math.abs(frames[row][element] - frames[row - 1][element]))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
        return frames[origin - 1][element] + STUDENT[decile] * Math.sqrt(step + 1) * change;
    }
}
