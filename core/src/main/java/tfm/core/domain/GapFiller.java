package tfm.core.domain;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Fills a frame's gaps from the outside in: each gap takes the weighted mean of the neighbors that were known before
 * it. A part of the graph with no reading at all takes the mean of the frame, and an empty frame is all zeros.
 */
final class GapFiller {
    private GapFiller() {}

    static float[] fill(SparseMatrix laplacian, float[] frame) {
        float[] filled = frame.clone();
        int[] front = IntStream.range(0, frame.length)
                .filter(i -> Float.isNaN(frame[i]))
                .toArray();
        if (front.length == 0) {
            return filled;
        }
        while (front.length > 0) {
            double[] means = Arrays.stream(front)
                    .mapToDouble(gap -> neighborMean(laplacian, filled, gap))
                    .toArray();
            for (int i = 0; i < front.length; i++) {
                filled[front[i]] = (float) means[i];
            }
            front = Arrays.stream(front)
                    .filter(node -> !Float.isNaN(filled[node]))
                    .flatMap(node -> Arrays.stream(
                            laplacian.columns(),
                            laplacian.starts()[node],
                            laplacian.starts()[node + 1]))
                    .filter(node -> Float.isNaN(filled[node]))
                    .distinct()
                    .toArray();
        }
        double mean = IntStream.range(0, frame.length)
                .mapToDouble(i -> frame[i])
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        for (int i = 0; i < filled.length; i++) {
            filled[i] = Float.isNaN(filled[i]) ? (float) mean : filled[i];
        }
        return filled;
    }

    /** NaN if no neighbor is known. */
    private static double neighborMean(SparseMatrix laplacian, float[] frame, int node) {
        double sum = 0;
        double total = 0;
        for (int k = laplacian.starts()[node]; k < laplacian.starts()[node + 1]; k++) {
            float value = frame[laplacian.columns()[k]];
            if (!Float.isNaN(value)) {
                double weight = Math.abs(laplacian.values()[k]);
                sum += weight * value;
                total += weight;
            }
        }
        return sum / total;
    }
}
