package tfm.core.legacy;

import java.util.ArrayList;
import java.util.List;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.calibration.PointForecast;
import tfm.core.forecast.calibration.TrialMemo;
import tfm.core.forecast.dependence.ResidualFlow;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.Origin;
import tfm.core.spectrum.ElementSample;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** Each member is {@code center + stretch · scale · error}, with the error drawn from the flow. */
final class EncoderForecaster extends FlowForecaster {
    private final Encoder encoder;
    private final ResidualFlow flow;
    private final float[] modeSpread;
    private final ErrorCalibration calibration;

    EncoderForecaster(
            int values, Encoder encoder, ResidualFlow flow, float[] modeSpread, ErrorCalibration calibration) {
        super(values);
        this.encoder = encoder;
        this.flow = flow;
        this.modeSpread = modeSpread;
        this.calibration = calibration;
    }

    @Override
    public QuantileModel marginals() {
        throw new InputException("the model is of format 1, which cannot fill gaps; fit a new one");
    }

    @Override
    public Forecaster given(StreamDefinition definition, float[][] values) {
        throw new InputException("the model is of format 1, which cannot follow given values; fit or refit one");
    }

    @Override
    public boolean hasWeights() {
        return false;
    }

    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        try (ArrayOps ops = ArrayOps.open()) {
            Encoder.Output output = encoder.apply(ops, origin);
            PointForecast expected = output.expectation();
            List<float[][]> paths = new ArrayList<>();
            if (members > 0) {
                float[] stretch =
                        calibration.stretch(encoder, origin, expected, new TrialMemo(expected.point().length));
                flow.draw(
                        ElementSample.all(flow.basis()),
                        flow.condition(ops, output.context()),
                        members,
                        modeSpread,
                        null,
                        noise,
                        (errors, member) -> paths.add(path(expected, stretch, errors, member)));
            }
            return new Scenarios(expected.point(), paths.toArray(float[][][]::new));
        }
    }

    private float[][] path(PointForecast expected, float[] stretch, Tensor errors, int member) {
        float[][] path = new float[errors.width()][stretch.length];
        for (int step = 0; step < path.length; step++) {
            for (int element = 0; element < stretch.length; element++) {
                float scale = calibration.spread()[step] * stretch[element] * expected.scale()[step][element];
                path[step][element] = expected.point()[step][element] + scale * errors.get(element, member, step);
            }
        }
        return path;
    }
}
