package tfm.core.forecast.quantile;

import java.util.Arrays;
import java.util.List;
import tfm.core.definition.CovariateSettings;
import tfm.core.forecast.covariate.EffectReader;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/** What an element sees of each covariate at a step: whether it is known, its rank, and its neighbors' ranks if those can differ. */
record CovariateFeatures(SignalStream stream) {

    /** Weather acts with a delay, and its forecasts are often an hour early or late. So the ranks at these distances are seen too, each group as its mean. */
    private static final int[][] AROUND = {{-1}, {1}, {-2, -3, -4}, {2, 3, 4}, {-6, -12, -18, -24}};

    void add(EffectReader effects, int step, Columns columns) {
        List<CovariateSettings> all = stream.definition().covariates();
        for (int covariate = 0; covariate < all.size(); covariate++) {
            columns.about("covariate " + all.get(covariate).name());
            float[] ranks = effects.ranks(covariate, step);
            float[] known = Tensor.floats(ranks.length, i -> Float.isNaN(ranks[i]) ? 0 : ranks[i]);
            columns.add(Tensor.floats(ranks.length, i -> Float.isNaN(ranks[i]) ? 1 : 0));
            columns.add(known);
            if (all.get(covariate).perElement()) {
                columns.add(ofNeighbors(known));
            }
            columns.about("around " + all.get(covariate).name());
            for (int[] offsets : AROUND) {
                columns.add(mean(effects, covariate, step, offsets, known));
            }
        }
    }

    /** The highest, since riders of a closed station go to the next one however many others there are. */
    private float[] ofNeighbors(float[] ranks) {
        int channels = stream.layout().channels();
        SparseMatrix laplacian = stream.domain().laplacian();
        return Tensor.floats(
                ranks.length,
                i -> Arrays.stream(
                                laplacian.columns(),
                                laplacian.starts()[i / channels],
                                laplacian.starts()[i / channels + 1])
                        .filter(other -> other != i / channels)
                        .mapToDouble(other -> ranks[other * channels])
                        .max()
                        .orElse(0));
    }

    /** Less the step's own rank. One that is unknown counts as that. */
    private static float[] mean(EffectReader effects, int covariate, int step, int[] offsets, float[] own) {
        float[] mean = new float[own.length];
        for (int offset : offsets) {
            float[] ranks = effects.ranks(covariate, step + offset);
            for (int i = 0; i < mean.length; i++) {
                mean[i] += Float.isNaN(ranks[i]) ? 0 : (ranks[i] - own[i]) / offsets.length;
            }
        }
        return mean;
    }
}
