package tfm.core.forecast.dependence;

import java.util.List;
import java.util.stream.IntStream;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.tensor.Tensor;

/**
 * What the flow knows of each value's forecast, in the units of its scaling.
 *
 * @param values those that it is of
 * @param features its last readings, and its median and three widths of its distribution at a few steps, as [value, origin, feature]
 * @param bends how far its median lies from the mean of the two beside it, as [value, origin, step]; real paths do not follow such bends
 */
public record ScenarioCondition(int[] values, Tensor features, Tensor bends) {
    private static final int STEPS = 6;
    private static final int READINGS = 12;

    /** The knots that the widths lie between. */
    private static final int[][] WIDTHS = {{4, 7}, {1, 4}, {3, 5}};

    public static final int WIDTH = STEPS * (1 + WIDTHS.length) + READINGS;

    /** In a flood the flow sees no more than this, which is about the most that it has trained on. */
    private static final double LIMIT = 6;

    private static final double NARROWEST = 0.01;

    /** Of one origin. */
    public static ScenarioCondition of(Origin origin, Marginals marginals) {
        Tensor knots = marginals.knots();
        int last = knots.batch() - 1;
        Tensor features = new Tensor(knots.elements(), 1, WIDTH);
        Tensor bends = new Tensor(knots.elements(), 1, knots.batch());
        for (int value = 0; value < knots.elements(); value++) {
            int column = READINGS;
            for (int index = 0; index < STEPS; index++) {
                int step = Math.round((float) index * last / (STEPS - 1));
                features.set(value, 0, column++, limited(knots.get(value, step, Knots.MEDIAN)));
                for (int[] ends : WIDTHS) {
                    features.set(value, 0, column++, limited(Math.log(width(knots, value, step, ends)) / 2));
                }
            }
            for (int step = 0; step <= last; step++) {
                float bend = knots.get(value, Math.max(0, step - 1), Knots.MEDIAN)
                        + knots.get(value, Math.min(last, step + 1), Knots.MEDIAN)
                        - 2 * knots.get(value, step, Knots.MEDIAN);
                bends.set(value, 0, step, limited(bend / width(knots, value, step, WIDTHS[2])));
            }
        }
        for (int back = 0; back < READINGS; back++) {
            float[] frame = origin.past(origin.slot() - 1 - back);
            for (int value = 0; frame != null && value < frame.length; value++) {
                float offset = marginals.scaling().standardize(value, frame[value]) - knots.get(value, 0, Knots.MEDIAN);
                features.set(value, 0, back, Float.isNaN(offset) ? 0 : limited(2 * offset));
            }
        }
        return new ScenarioCondition(IntStream.range(0, knots.elements()).toArray(), features, bends);
    }

    /** Those of several origins as one, at some of the values. */
    public static ScenarioCondition stacked(List<ScenarioCondition> origins, int[] values) {
        return new ScenarioCondition(
                values,
                Tensor.stacked(origins.stream().map(ScenarioCondition::features).toList(), values),
                Tensor.stacked(origins.stream().map(ScenarioCondition::bends).toList(), values));
    }

    private static double width(Tensor knots, int value, int step, int[] ends) {
        return Math.max(NARROWEST, knots.get(value, step, ends[1]) - knots.get(value, step, ends[0]));
    }

    private static float limited(double feature) {
        return (float) Math.max(-LIMIT, Math.min(LIMIT, feature));
    }
}
