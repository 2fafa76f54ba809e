package tfm.core.forecast;

import java.util.Arrays;
import java.util.List;
import tfm.core.flow.Noise;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * How the flow's errors must be shifted between the modes to match those on validation frames. An encoder fits what
 * elements have in common on its training frames too well, so its members would move together too little.
 */
public final class ModeSpread {
    private static final int MEMBERS = 4;

    /** One mode alone has too few independent errors, so the modes go in bands that are each this many times as long. */
    private static final int BAND_GROWTH = 4;

    /** With so many independent errors in a band, half of its correction is made. */
    private static final double DOUBT = 8;

    private ModeSpread() {}

    /** A factor for each coefficient. */
    public static float[] measure(
            SignalStream stream, Encoder encoder, ResidualFlow flow, List<Origin> origins, double independentOrigins) {
        int count = stream.coefficients();
        double[] real = new double[count];
        double[] drawn = new double[count];
        Noise noise = new Noise(0);
        for (Origin origin : origins) {
            try (ArrayOps ops = ArrayOps.open()) {
                Features.Batch batch = encoder.features().at(List.of(origin));
                Encoder.Output<Tensor> output = encoder.apply(ops, batch);
                Tensor errors = Encoder.errors(output, encoder.features().future(List.of(origin), batch));
                addSizes(ops.mix(stream.basis().analysis(), errors), real);
                addSizes(
                        ops.mix(
                                stream.basis().analysis(),
                                flow.sample(
                                        ops,
                                        flow.condition(ops, output.context()),
                                        MEMBERS,
                                        Tensor.floats(count, i -> 1),
                                        noise)),
                        drawn);
            }
        }
        double overall = ratio(real, drawn, 0, count);
        float[] factors = new float[count];
        for (int from = 0, to = stream.layout().channels(); from < count; from = to, to *= BAND_GROWTH) {
            int end = Math.min(count, to);
            double evidence = independentOrigins * (end - from);
            double factor = Math.pow(ratio(real, drawn, from, end) / overall, evidence / (evidence + DOUBT));
            Arrays.fill(factors, from, end, Double.isNaN(factor) ? 1 : (float) Math.max(0.5, Math.min(2, factor)));
        }
        return factors;
    }

    private static void addSizes(Tensor spectrum, double[] sums) {
        int length = spectrum.batch() * spectrum.width();
        for (int i = 0; i < spectrum.size(); i++) {
            sums[i / length] += Math.abs(spectrum.data()[i]) / length;
        }
    }

    private static double ratio(double[] real, double[] drawn, int from, int to) {
        return Arrays.stream(real, from, to).sum()
                / Arrays.stream(drawn, from, to).sum();
    }
}
