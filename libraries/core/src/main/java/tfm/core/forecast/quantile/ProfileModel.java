package tfm.core.forecast.quantile;

import java.util.Arrays;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** The mean of earlier days of the same kind, or of the shortest season's earlier cycles, or else each element's mean. It has no spread. */
record ProfileModel(LinearModel linear) implements MarginalModel {
    @Override
    public SignalStream stream() {
        return linear.detrending().stream();
    }

    @Override
    public Marginals at(Origin origin, int[] steps) {
        ProfileReader profiles = linear.detrending().at(origin).profiles();
        float[][] frames = Arrays.stream(steps).mapToObj(profiles::first).toArray(float[][]::new);
        int values = stream().values();
        Tensor knots = Tensor.of(
                values,
                steps.length,
                Knots.COUNT,
                i -> frames[i / Knots.COUNT % steps.length][i / Knots.COUNT / steps.length]);
        return new Marginals(stream().definition().kind(), Scaling.identity(values), steps, knots, new int[0]);
    }

    @Override
    public void write(SafeTensors content) {
        throw new UnsupportedOperationException("the profile alone is only for comparison");
    }
}
