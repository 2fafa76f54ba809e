package tfm.learning.optimizer;

/**
 * How steps are taken.
 *
 * @param muon whether the hidden matrices follow {@link Muon}; all else follows AdamW
 * @param pace a factor on the learning rate
 */
public record Optimization(boolean muon, double weightDecay, double pace) {
    static final Optimization ADAM = new Optimization(false, 0.01, 1);

    /** Up to so many origins, the weights decay fully, and the steps are shorter. */
    private static final double FEW_ORIGINS = 960;

    /** The fewer training origins there are, the more the weights decay. */
    public static Optimization forForecasts(int origins) {
        return new Optimization(
                true,
                Math.max(ADAM.weightDecay, Math.min(1, FEW_ORIGINS / origins)),
                Math.min(1, Math.sqrt(origins / FEW_ORIGINS)));
    }

    boolean orthogonalizes(String name) {
        return muon && name.matches("(enter|block\\..*)\\.matrix");
    }
}
