package tfm.core.forecast.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import tfm.core.Hashes;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.tensor.Tensor;

/**
 * A forecast without members, in the user's units.
 *
 * @param steps those that it speaks of, counted from 0
 * @param point as [index of the step][value]
 * @param scale the absolute error to expect, shaped likewise
 * @param resolution for each value; it is part of the scale and is added to each error, so that a count that is nearly always 0 says little
 */
public record PointForecast(int[] steps, float[][] point, float[][] scale, float[] resolution) {
    /** Recent errors are measured at no more steps than this, since each costs a pass of the network. */
    static final int TRIED_STEPS = 3;

    /** At a few steps, each of which lies less than so many slots after the origin. */
    public static PointForecast of(MarginalModel marginals, Origin origin, long slots) {
        int known = (int) Math.min(
                slots, marginals.stream().definition().requireForecast().horizon());
        return of(marginals.at(origin, triedSteps(origin, known)));
    }

    /** Of a whole horizon, the same few steps. */
    PointForecast tried(Origin origin) {
        int[] tried = triedSteps(origin, steps.length);
        UnaryOperator<float[][]> pick =
                rows -> Arrays.stream(tried).mapToObj(step -> rows[step]).toArray(float[][]::new);
        return new PointForecast(tried, pick.apply(point), pick.apply(scale), resolution);
    }

    /** Each origin has other steps, so that together they cover all times of a day. */
    private static int[] triedSteps(Origin origin, int known) {
        int count = Math.min(known, TRIED_STEPS);
        int offset = (int) Math.floorMod(Hashes.seed(List.of(origin.time(0).toEpochMilli())), (long) known);
        return IntStream.range(0, count)
                .map(index -> (offset + index * known / count) % known)
                .toArray();
    }

    static PointForecast of(Marginals marginals) {
        float[] unit = marginals.scaling().unit();
        float[] resolution = Tensor.floats(unit.length, i -> marginals.kind().resolution(unit[i]));
        float[][] point = marginals.at(0);
        float[][] scale = new float[point.length][unit.length];
        for (int index = 0; index < point.length; index++) {
            marginals.kind().bound(point[index]);
            for (int i = 0; i < unit.length; i++) {
                scale[index][i] = marginals.spread(i, index) + resolution[i];
            }
        }
        return new PointForecast(marginals.steps(), point, scale, resolution);
    }

    double meanScale(int value) {
        double sum = 0;
        for (float[] step : scale) {
            sum += step[value];
        }
        return sum / scale.length;
    }
}
