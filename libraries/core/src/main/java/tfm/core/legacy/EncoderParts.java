package tfm.core.legacy;

import java.util.function.ToDoubleBiFunction;
import tfm.core.InputException;
import tfm.core.flow.Noise;
import tfm.core.forecast.calibration.Calibration;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.calibration.PointForecast;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** All three parts of a forecaster of format 1. A member is {@code center + stretch · scale · error}, with the error drawn from the flow. */
record EncoderParts(
        SignalStream stream, Encoder encoder, ResidualFlow flow, float[] modeSpread, ErrorCalibration calibration)
        implements MarginalModel, Calibration, Dependence {
    @Override
    public Marginals at(Origin origin, int[] steps) {
        return normal(encoder.expect(origin, 0), steps, (step, value) -> 1);
    }

    @Override
    public Marginals apply(MarginalModel model, Origin origin, Marginals marginals, TrialMemo memo) {
        PointForecast expected = encoder.expect(origin, 0);
        float[] stretch = calibration.stretch(encoder, origin, expected, memo);
        return normal(expected, marginals.steps(), (step, value) -> calibration.spread()[step] * stretch[value]);
    }

    @Override
    public float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise) {
        try (ArrayOps ops = ArrayOps.open()) {
            return flow.draw(
                    ElementSample.all(stream.basis()),
                    encoder.apply(ops, origin).context(),
                    members,
                    modeSpread,
                    null,
                    noise);
        }
    }

    @Override
    public LinearModel linear() {
        throw new InputException("the model is of format 1, which cannot fill gaps; fit a new one");
    }

    @Override
    public void condition(float[][][] scores, float[][] given, double tolerance) {
        throw new InputException("the model is of format 1, which cannot follow given values; fit or refit one");
    }

    @Override
    public Calibration fedBack(MarginalModel model) {
        return this;
    }

    @Override
    public boolean keepsMarginals() {
        return false;
    }

    @Override
    public Dependence gaussian() {
        throw new UnsupportedOperationException("format 1 has no parts to switch off");
    }

    @Override
    public void write(SafeTensors content) {
        throw new UnsupportedOperationException("format 1 is only read");
    }

    /** Its quantile function is straight, so a member is the center plus the scale times the score. */
    private Marginals normal(PointForecast expected, int[] steps, ToDoubleBiFunction<Integer, Integer> factor) {
        Tensor knots = Tensor.of(stream.values(), steps.length, Knots.COUNT, i -> {
            int step = steps[i / Knots.COUNT % steps.length];
            int value = i / Knots.COUNT / steps.length;
            return expected.point()[step][value]
                    + factor.applyAsDouble(step, value) * expected.scale()[step][value] * Knots.score(i % Knots.COUNT);
        });
        return new Marginals(stream.definition().kind(), Scaling.identity(stream.values()), steps, knots, new int[0]);
    }
}
