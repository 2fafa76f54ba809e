package tfm.core.fill;

/** The Cholesky factor of {@code FᵀF} between the gaps of one value, for a {@link Filter} F. It is banded, and in doubles, since F can be nearly singular. */
final class GapSystem {

    /** Of the diagonal, which keeps rounding from making it negative. */
    private static final double JITTER = 1e-14;

    /** As [gap][how many gaps earlier]. */
    private final double[][] factor;

    /** The gaps are ascending frames of a series of this length. */
    GapSystem(Filter filter, int[] gaps, int frames) {
        double[] taps = filter.taps();
        factor = new double[gaps.length][];
        for (int gap = 0, first = 0; gap < gaps.length; gap++) {
            while (gaps[gap] - gaps[first] >= taps.length) {
                first++;
            }
            double[] row = new double[gap - first + 1];
            factor[gap] = row;
            for (int other = first; other <= gap; other++) {
                double entry = entry(taps, gaps[other], gaps[gap], frames);
                double least = JITTER * entry;
                for (int k = first; k < other; k++) {
                    entry -= row[gap - k] * factor[other][other - k];
                }
                row[gap - other] = other == gap ? Math.sqrt(Math.max(least, entry)) : entry / factor[other][0];
            }
        }
    }

    /** In place, from an index of the array on. */
    void solve(double[] x, int at) {
        for (int gap = 0; gap < factor.length; gap++) {
            for (int back = 1; back < factor[gap].length; back++) {
                x[at + gap] -= factor[gap][back] * x[at + gap - back];
            }
            x[at + gap] /= factor[gap][0];
        }
        for (int gap = factor.length - 1; gap >= 0; gap--) {
            x[at + gap] /= factor[gap][0];
            for (int back = 1; back < factor[gap].length; back++) {
                x[at + gap - back] -= factor[gap][back] * x[at + gap];
            }
        }
    }

    /** The sum over the rows that read both frames: first those that look back, and then the early ones that look ahead. */
    private static double entry(double[] taps, int earlier, int later, int frames) {
        double sum = 0;
        for (int row = Math.max(later, taps.length - 1); row < Math.min(frames, earlier + taps.length); row++) {
            sum += taps[row - earlier] * taps[row - later];
        }
        for (int row = Math.max(0, later - taps.length + 1); row <= Math.min(earlier, taps.length - 2); row++) {
            sum += taps[earlier - row] * taps[later - row];
        }
        return sum;
    }
}
