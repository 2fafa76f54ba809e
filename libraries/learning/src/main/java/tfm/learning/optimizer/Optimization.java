package tfm.learning.optimizer;

/**
 * How steps are taken.
 *
 * @param muon whether the hidden matrices follow {@link Muon}; all else follows AdamW
 */
public record Optimization(boolean muon, double weightDecay) {
    static final Optimization ADAM = new Optimization(false, 0.01);

    /** Up to so many origins, the weights decay fully. */
    private static final double FEW_ORIGINS = 960;

    /** The fewer training origins there are, the more the weights decay. */
    public static Optimization forForecasts(int origins) {
        return new Optimization(true, Math.max(ADAM.weightDecay, Math.min(1, FEW_ORIGINS / origins)));
    }

    boolean orthogonalizes(String name) {
        return muon && name.matches("(enter|block\\..*)\\.matrix");
    }
}
