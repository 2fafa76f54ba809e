package tfm.learning.djl;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import tfm.core.tensor.Tensor;

/**
 * Direct buffers that carry a step's inputs to PyTorch, and then the next step's. DJL would make a new one for each
 * input, and only a full garbage collection gives those back.
 */
public final class Staging {
    private final List<ByteBuffer> buffers = new ArrayList<>();
    private int used;

    /** On the CPU the array shares the buffer, so it is valid until {@link #reset}. */
    NDArray upload(NDManager manager, Tensor values) {
        int bytes = Float.BYTES * values.size();
        if (used == buffers.size()) {
            buffers.add(manager.allocateDirect(bytes));
        } else if (buffers.get(used).capacity() != bytes) {
            buffers.set(used, manager.allocateDirect(bytes));
        }
        ByteBuffer buffer = buffers.get(used++);
        buffer.asFloatBuffer().put(values.data(), 0, values.size());
        return manager.create(buffer, DjlOps.shape(values), DataType.FLOAT32);
    }

    public void reset() {
        used = 0;
    }
}
