package tfm.core.tensor;

import java.util.ArrayList;
import java.util.List;

/** A stack of reusable arrays. A network asks for the same sizes in the same order each time, so nothing is new. */
final class Workspace {
    private final List<float[]> arrays = new ArrayList<>();
    private int used;

    /** An array of at least this length, with whatever it held before. */
    float[] take(int length) {
        if (used == arrays.size()) {
            arrays.add(new float[length]);
        } else if (arrays.get(used).length < length) {
            arrays.set(used, new float[length]);
        }
        return arrays.get(used++);
    }

    int mark() {
        return used;
    }

    /** Gives back everything taken since the mark. */
    void release(int mark) {
        used = mark;
    }
}
