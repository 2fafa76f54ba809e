package tfm.core.network;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * The time t of a flow as the features {@code sin(ω t)} and {@code cos(ω t)}, for several frequencies ω.
 */
public final class TimeEmbedding {
    /** The first eight harmonics of the unit interval. */
    public static final TimeEmbedding HARMONICS = new TimeEmbedding(8, k -> Math.PI * (k + 1));

    /** Sixty-four frequencies in equal ratios, from 100 down to 0.01. */
    public static final TimeEmbedding GEOMETRIC = new TimeEmbedding(64, k -> 100 * Math.pow(1e-4, k / 63.0));

    private final double[] frequencies;

    private TimeEmbedding(int count, IntToDoubleFunction frequency) {
        frequencies = IntStream.range(0, count).mapToDouble(frequency).toArray();
    }

    public int width() {
        return 2 * frequencies.length;
    }

    /** Shaped [1, time, feature]. */
    public Tensor at(double... times) {
        Tensor features = new Tensor(1, times.length, width());
        for (int item = 0; item < times.length; item++) {
            write(times[item], features, item);
        }
        return features;
    }

    /** One time, in the workspace. */
    public Tensor at(ArrayOps ops, double time) {
        Tensor features = ops.take(1, 1, width());
        write(time, features, 0);
        return features;
    }

    private void write(double time, Tensor features, int item) {
        for (int k = 0; k < frequencies.length; k++) {
            features.set(0, item, 2 * k, (float) Math.sin(frequencies[k] * time));
            features.set(0, item, 2 * k + 1, (float) Math.cos(frequencies[k] * time));
        }
    }
}
