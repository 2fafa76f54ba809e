package tfm.learning.forecast.linear;

/**
 * Deals origins into five folds by their index, in blocks of time.
 *
 * @param horizon origins nearer to each other than this share targets
 */
record Folds(int blockLength, int horizon) {
    static final int COUNT = 5;

    /** One block for each fold, so that a slow change in one says nothing of the others. */
    static Folds fifths(int origins, int horizon) {
        return new Folds(1 + (origins - 1) / COUNT, horizon);
    }

    /** Short blocks, so that even a change in the last day is in several folds. */
    static Folds interleaved(int origins, int horizon) {
        return new Folds(Math.min(fifths(origins, horizon).blockLength, Math.max(32, 4 * horizon)), horizon);
    }

    int of(int index) {
        return index / blockLength % COUNT;
    }

    /** Whether an origin shares a target with one of the fold, so that a fit without that fold must leave it out. */
    boolean touches(int index, int fold) {
        return of(index) == fold || of(Math.max(0, index - horizon + 1)) == fold || of(index + horizon - 1) == fold;
    }
}
