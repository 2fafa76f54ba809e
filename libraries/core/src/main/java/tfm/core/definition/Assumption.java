package tfm.core.definition;

import java.util.Iterator;
import java.util.stream.Stream;

/** What a stream's readings have been so far. Unlike a bound that is declared, it drops no reading, and it yields to the first that says otherwise. */
public enum Assumption {
    NOTHING,
    NONNEGATIVE,
    COUNTS;

    /** As much of it as these frames bear out. */
    public Assumption given(Stream<float[]> frames) {
        Assumption left = this;
        for (Iterator<float[]> rest = frames.iterator(); left != NOTHING && rest.hasNext(); ) {
            for (float reading : rest.next()) {
                left = reading < 0 ? NOTHING : left == COUNTS && reading % 1 > 0 ? NONNEGATIVE : left;
            }
        }
        return left;
    }
}
