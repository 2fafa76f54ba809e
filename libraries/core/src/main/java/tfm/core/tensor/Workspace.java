package tfm.core.tensor;

import java.util.ArrayList;
import java.util.List;

/** A stack of reusable tensors. A network asks for the same shapes in the same order each time, so nothing is new. */
final class Workspace {
    private final List<Tensor> tensors = new ArrayList<>();
    private int used;

    /** With whatever its array held before, and with {@link Kernels#SLACK} after its values. */
    Tensor take(int elements, int batch, int width) {
        if (used == tensors.size()) {
            tensors.add(new Tensor(0, 0, 0));
        }
        Tensor last = tensors.get(used);
        int length = elements * batch * width + Kernels.SLACK;
        if (last.elements() != elements || last.batch() != batch || last.width() != width) {
            tensors.set(
                    used,
                    new Tensor(elements, batch, width, last.data().length < length ? new float[length] : last.data()));
        }
        return tensors.get(used++);
    }

    int mark() {
        return used;
    }

    /** Gives back everything taken since the mark. */
    void release(int mark) {
        used = mark;
    }
}
