package tfm.core.forecast.encoder;

import tfm.core.flow.Noise;
import tfm.core.forecast.Calibration;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.ResidualFlow;
import tfm.core.forecast.Scenarios;
import tfm.core.history.Origin;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** Each member is {@code center + stretch · scale · error}, with the error drawn from the flow. */
public final class EncoderForecaster extends FlowForecaster {
    /** Members are drawn in batches of about this many element rows, which keeps the workspace small and in cache. */
    private static final int ROWS = 1024;

    private final Encoder encoder;
    private final ResidualFlow flow;
    private final Calibration calibration;

    public EncoderForecaster(Encoder encoder, ResidualFlow flow, Calibration calibration) {
        this.encoder = encoder;
        this.flow = flow;
        this.calibration = calibration;
    }

    public Encoder encoder() {
        return encoder;
    }

    public ResidualFlow flow() {
        return flow;
    }

    public Calibration calibration() {
        return calibration;
    }

    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        try (ArrayOps ops = ArrayOps.open()) {
            Encoder.Sketch sketch = encoder.sketch(ops, origin);
            int elements = sketch.point()[0].length;
            Scenarios scenarios = new Scenarios(sketch.point(), new float[members][sketch.point().length][elements]);
            if (members == 0) {
                return scenarios;
            }
            float[] stretch = calibration.stretch(encoder, origin, sketch.expectation());
            Tensor condition = flow.condition(ops, sketch.context());
            int atOnce = Math.max(4, ROWS / elements / 4 * 4);
            for (int first = 0; first < members; first += atOnce) {
                try (ArrayOps turn = ArrayOps.open()) {
                    Tensor errors = flow.sample(
                            turn, condition, Math.min(atOnce, members - first), calibration.modeSpread(), noise);
                    for (int member = 0; member < errors.batch(); member++) {
                        place(sketch, stretch, errors, member, scenarios.members()[first + member]);
                    }
                }
            }
            return scenarios;
        }
    }

    private void place(Encoder.Sketch sketch, float[] stretch, Tensor errors, int member, float[][] path) {
        for (int step = 0; step < path.length; step++) {
            for (int element = 0; element < stretch.length; element++) {
                float scale = calibration.spread()[step] * stretch[element] * sketch.scale()[step][element];
                path[step][element] = sketch.point()[step][element] + scale * errors.get(element, member, step);
            }
        }
    }
}
