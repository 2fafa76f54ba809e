package tfm.core.forecast.dependence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import tfm.core.flow.Noise;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.network.Parameters;
import tfm.core.statistics.Medians;
import tfm.core.storage.SafeTensors;
import tfm.core.tensor.Tensor;

/**
 * The Gaussian's scores, dealt to the members in the order that the flow gives them. Each value keeps its own distribution exactly, which the
 * flow alone does only nearly.
 */
public record FlowRanks(ScenarioFlow flow) implements Dependence {
    /** Marks it in a model file. */
    static final String KEY = "scores.ranked";

    /** Members are ranked in groups of so many, so that the first ones do not depend on how many are drawn. */
    private static final int GROUP = 32;

    @Override
    public float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise) {
        int drawn = (members + GROUP - 1) / GROUP * GROUP;
        // From the same noise the two are much alike, so few scores change hands.
        List<float[][]> starts = new ArrayList<>();
        float[][][] order = flow.scores(
                origin,
                marginals,
                drawn,
                noise,
                state -> starts.addAll(gaussian().scoresOf(state)));
        float[][][] normal = starts.toArray(float[][][]::new);
        for (int first = 0; first < drawn; first += GROUP) {
            deal(Arrays.copyOfRange(normal, first, first + GROUP), Arrays.copyOfRange(order, first, first + GROUP));
        }
        return Arrays.copyOf(normal, members);
    }

    /** In place. */
    private static void deal(float[][][] scores, float[][][] order) {
        for (int step = 0; step < scores[0].length; step++) {
            int own = step;
            float[][] sorted =
                    Arrays.stream(scores).map(path -> path[own].clone()).toArray(float[][]::new);
            Medians.sortColumns(sorted);
            for (int member = 0; member < GROUP; member++) {
                float[] ours = order[member][step];
                int[] ranks = new int[ours.length];
                for (float[][] other : order) {
                    for (int value = 0; value < ours.length; value++) {
                        ranks[value] += Float.floatToRawIntBits(other[step][value] - ours[value]) >>> 31;
                    }
                }
                scores[member][step] = Tensor.floats(ours.length, value -> sorted[ranks[value]][value]);
            }
        }
    }

    @Override
    public void condition(float[][][] scores, float[][] given, double tolerance) {
        flow.condition(scores, given, tolerance);
    }

    /** Each member goes on alone, so there are none to rank it among. */
    @Override
    public Dependence continuing(Supplier<float[][]> recent) {
        return gaussian().continuing(recent);
    }

    @Override
    public Gaussian gaussian() {
        return flow.gaussian();
    }

    @Override
    public Optional<Parameters> weights() {
        return flow.weights();
    }

    @Override
    public void write(SafeTensors content) {
        flow.write(content);
        content.put(KEY, "true");
    }
}
