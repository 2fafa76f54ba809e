package tfm.core.network;

import java.util.List;
import java.util.stream.IntStream;
import tfm.core.tensor.Ops;
import tfm.core.tensor.SparseMatrix;

/**
 * Residual blocks in which each element also sees what some sparse operators bring from its neighbors. With the
 * Laplacian that is a graph network, with its lower and upper parts a simplicial one, and with shifts a convolution.
 */
public final class GraphBlocks implements Body {
    private final List<SparseMatrix> operators;
    private final List<Block> blocks;

    private record Block(Dense gather, Dense finish) {}

    public GraphBlocks(Parameters parameters, String name, int count, int width, List<SparseMatrix> operators) {
        this.operators = operators;
        blocks = IntStream.range(0, count)
                .mapToObj(i -> new Block(
                        Dense.of(parameters, name + "." + i + ".gather", (1 + operators.size()) * width, width),
                        Dense.of(parameters, name + "." + i + ".finish", width, width)))
                .toList();
    }

    @Override
    public <T> T apply(Ops<T> ops, T hidden) {
        T x = hidden;
        for (int i = 0; i < blocks.size(); i++) {
            T mixed = blocks.get(i).gather.apply(ops, ops.concat(x, ops.gather(operators, x)));
            x = ops.addTo(blocks.get(i).finish.apply(ops, ops.silu(mixed)), x);
        }
        return x;
    }
}
