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

    void add(EffectReader effects, int step, Columns columns) {
        List<CovariateSettings> all = stream.definition().covariates();
        for (int covariate = 0; covariate < all.size(); covariate++) {
            float[] ranks = effects.ranks(covariate, step);
            float[] known = Tensor.floats(ranks.length, i -> Float.isNaN(ranks[i]) ? 0 : ranks[i]);
            columns.add(Tensor.floats(ranks.length, i -> Float.isNaN(ranks[i]) ? 1 : 0));
            columns.add(known);
            if (all.get(covariate).perElement()) {
                columns.add(ofNeighbors(known));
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
}
