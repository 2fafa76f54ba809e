package tfm.core.forecast.profile;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import tfm.core.statistics.Medians;

/**
 * Makes one frame of several, newest first. A reading outside its element's bounds is a fault, and is left out. An element
 * without any other gets NaN.
 */
record Pooling(float[] least, float[] most) {
    /** Each frame weighs {@code decay} times the one before it in the list. */
    float[] mean(List<float[]> frames, float decay) {
        float[] sums = new float[least.length];
        float[] weights = new float[least.length];
        float weight = 1;
        for (float[] frame : frames) {
            for (int i = 0; i < sums.length; i++) {
                if (frame[i] >= least[i] && frame[i] <= most[i]) {
                    sums[i] += weight * frame[i];
                    weights[i] += weight;
                }
            }
            weight *= decay;
        }
        for (int i = 0; i < sums.length; i++) {
            sums[i] /= weights[i];
        }
        return sums;
    }

    float[] median(List<float[]> frames) {
        // The last row stays empty, so that there is one.
        float[][] valid = new float[frames.size() + 1][least.length];
        Arrays.fill(valid[frames.size()], Float.NaN);
        for (int row = 0; row < frames.size(); row++) {
            float[] frame = frames.get(row);
            for (int i = 0; i < least.length; i++) {
                valid[row][i] = frame[i] >= least[i] && frame[i] <= most[i] ? frame[i] : Float.NaN;
            }
        }
        return Medians.ofColumns(valid);
    }

    /** A frame, moved as far as from one usual frame to another. */
    static float[] moved(float[] frame, float[] from, float[] to) {
        float[] moved = new float[frame.length];
        for (int i = 0; i < frame.length; i++) {
            moved[i] = frame[i] + to[i] - from[i];
        }
        return moved;
    }

    static boolean hasGap(float[] frame) {
        for (float value : frame) {
            if (Float.isNaN(value)) {
                return true;
            }
        }
        return false;
    }

    /** Fills the frame's gaps from another, in place. That one is made only if there is a gap. */
    static float[] orElse(float[] frame, Supplier<float[]> fallback) {
        if (hasGap(frame)) {
            float[] other = fallback.get();
            for (int i = 0; i < frame.length; i++) {
                frame[i] = Float.isNaN(frame[i]) ? other[i] : frame[i];
            }
        }
        return frame;
    }
}
