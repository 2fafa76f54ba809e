package tfm.core.flow;

import java.util.SplittableRandom;
import tfm.core.tensor.Tensor;

/**
 * Seeded standard normal numbers, by the polar method. The JDK is free to change its own method between versions, and
 * a seed must give the same forecast on all of them.
 */
public final class Noise {
    private final SplittableRandom random;
    private double spare = Double.NaN;

    public Noise(long seed) {
        random = new SplittableRandom(seed);
    }

    /** An unrelated sequence for each pair of a seed and a number, such as a time. */
    public static Noise of(long seed, long number) {
        return new Noise(new SplittableRandom(new SplittableRandom(seed).nextLong() ^ number).nextLong());
    }

    public float next() {
        if (!Double.isNaN(spare)) {
            double value = spare;
            spare = Double.NaN;
            return (float) value;
        }
        while (true) {
            long bits = random.nextLong();
            double x = (int) bits * 0x1p-31;
            double y = (int) (bits >> 32) * 0x1p-31;
            double square = x * x + y * y;
            if (square < 1 && square > 0) {
                double stretch = Math.sqrt(-2 * Math.log(square) / square);
                spare = y * stretch;
                return (float) (x * stretch);
            }
        }
    }

    /** Fills one batch item after the other, so an item's values do not depend on the size of its batch. */
    public Tensor tensor(int elements, int batch, int width) {
        Tensor tensor = new Tensor(elements, batch, width);
        for (int item = 0; item < batch; item++) {
            for (int element = 0; element < elements; element++) {
                for (int column = 0; column < width; column++) {
                    tensor.set(element, item, column, next());
                }
            }
        }
        return tensor;
    }
}
