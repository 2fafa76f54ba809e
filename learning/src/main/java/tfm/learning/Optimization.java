package tfm.learning;

/**
 * How steps are taken.
 *
 * @param muon whether the hidden matrices follow {@link Muon}; all else follows AdamW
 */
record Optimization(boolean muon, double weightDecay) {
    static final Optimization ADAM = new Optimization(false, 0.01);

    /** At the default learning rate, a weight that nothing holds fades within about two passes over the origins. */
    private static final double DECAY_STEPS = 120;

    /** The fewer steps one pass over the training origins takes, the more the weights decay. */
    static Optimization forForecasts(double stepsInAnEpoch) {
        return new Optimization(true, Math.max(ADAM.weightDecay, Math.min(1, DECAY_STEPS / stepsInAnEpoch)));
    }

    boolean orthogonalizes(String name) {
        return muon && name.matches("(enter|block\\..*)\\.matrix");
    }
}
