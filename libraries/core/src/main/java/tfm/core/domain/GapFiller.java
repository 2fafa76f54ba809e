package tfm.core.domain;

import java.util.Arrays;
import tfm.core.tensor.SparseMatrix;

/**
 * Fills a frame's gaps from the outside in: each gap takes the weighted mean of the neighbors that were known before it.
 * A neighbor of the opposite orientation counts with its sign turned, so a flow carries on in its own direction.
 */
public final class GapFiller {
    private GapFiller() {}

    /** The indexes of a frame's NaNs. */
    public static int[] gaps(float[] frame) {
        int count = 0;
        for (float value : frame) {
            count += Float.isNaN(value) ? 1 : 0;
        }
        int[] gaps = new int[count];
        for (int i = 0, found = 0; found < count; i++) {
            if (Float.isNaN(frame[i])) {
                gaps[found++] = i;
            }
        }
        return gaps;
    }

    /** In place. A part with no reading at all takes the mean of the frame, or 0 if the elements have a direction. */
    static void fill(SparseMatrix laplacian, float[] frame, boolean oriented) {
        int[] gaps = gaps(frame);
        if (gaps.length == 0) {
            return;
        }
        float mean = oriented ? 0 : knownMean(frame);
        int[] front = gaps;
        while (front.length > 0) {
            double[] means = Arrays.stream(front)
                    .mapToDouble(gap -> neighborMean(laplacian, frame, gap))
                    .toArray();
            for (int i = 0; i < front.length; i++) {
                frame[front[i]] = (float) means[i];
            }
            front = Arrays.stream(front)
                    .filter(element -> !Float.isNaN(frame[element]))
                    .flatMap(element -> Arrays.stream(
                            laplacian.columns(),
                            laplacian.starts()[element],
                            laplacian.starts()[element + 1]))
                    .filter(element -> Float.isNaN(frame[element]))
                    .distinct()
                    .toArray();
        }
        Arrays.stream(gaps).filter(gap -> Float.isNaN(frame[gap])).forEach(gap -> frame[gap] = mean);
    }

    private static float knownMean(float[] frame) {
        double sum = 0;
        int count = 0;
        for (float value : frame) {
            if (Float.isFinite(value)) {
                sum += value;
                count++;
            }
        }
        return (float) (sum / Math.max(1, count));
    }

    /** NaN if no neighbor is known. */
    private static double neighborMean(SparseMatrix laplacian, float[] frame, int element) {
        double sum = 0;
        double total = 0;
        for (int k = laplacian.starts()[element]; k < laplacian.starts()[element + 1]; k++) {
            float value = frame[laplacian.columns()[k]];
            if (!Float.isNaN(value)) {
                sum -= laplacian.values()[k] * value;
                total += Math.abs(laplacian.values()[k]);
            }
        }
        return sum / total;
    }
}
