package tfm.core.forecast;

import java.util.List;
import tfm.core.flow.Noise;
import tfm.core.history.Origin;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * A fitted forecaster: each member is {@code center + spread · scale · error}, with the error drawn from the flow.
 *
 * @param spread each step's calibration, since errors on training frames are smaller than later ones
 */
public record FlowForecaster(Encoder encoder, ResidualFlow flow, float[] spread) implements Forecaster {
    /** Members are drawn in batches of about this many element rows, which keeps the workspace small and in cache. */
    private static final int ROWS = 1024;

    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        Features.Batch batch = encoder.features().at(List.of(origin));
        Scaling scaling = batch.scalings().get(0);
        int elements = scaling.level().length;
        try (ArrayOps ops = ArrayOps.open()) {
            Encoder.Output<Tensor> encoded = encoder.apply(ops, batch);
            float[][] point = new float[spread.length][elements];
            float[][] scale = new float[spread.length][elements];
            for (int step = 0; step < spread.length; step++) {
                for (int element = 0; element < elements; element++) {
                    point[step][element] =
                            scaling.restore(element, encoded.center().get(element, 0, step));
                    scale[step][element] = spread[step]
                            * scaling.unit()[element]
                            * (float) Math.exp(encoded.logScale().get(element, 0, step));
                }
            }
            Tensor condition = flow.condition(ops, encoded.context());
            Scenarios scenarios = new Scenarios(point, new float[members][spread.length][elements]);
            int atOnce = Math.max(4, ROWS / elements / 4 * 4);
            for (int first = 0; first < members; first += atOnce) {
                try (ArrayOps turn = ArrayOps.open()) {
                    place(
                            flow.sample(turn, condition, Math.min(atOnce, members - first), noise),
                            scale,
                            scenarios,
                            first);
                }
            }
            return scenarios;
        }
    }

    private static void place(Tensor errors, float[][] scale, Scenarios scenarios, int first) {
        for (int member = 0; member < errors.batch(); member++) {
            for (int step = 0; step < errors.width(); step++) {
                float[] frame = scenarios.members()[first + member][step];
                for (int element = 0; element < frame.length; element++) {
                    frame[element] =
                            scenarios.point()[step][element] + scale[step][element] * errors.get(element, member, step);
                }
            }
        }
    }
}
