package tfm.core.network;

import java.util.List;
import java.util.stream.IntStream;
import tfm.core.tensor.Ops;

/** A stack of blocks that each add to x what some dense layers make of it, with a SiLU between each two. */
public final class ResidualBlocks implements Body {
    private final List<List<Dense>> blocks;

    public ResidualBlocks(Parameters parameters, String name, int count, int layers, int width) {
        blocks = IntStream.range(0, count)
                .mapToObj(block -> IntStream.range(0, layers)
                        .mapToObj(layer -> Dense.of(parameters, name + "." + block + "." + layer, width, width))
                        .toList())
                .toList();
    }

    @Override
    public <T> T apply(Ops<T> ops, T hidden) {
        T x = hidden;
        for (int i = 0; i < blocks.size(); i++) {
            List<Dense> block = blocks.get(i);
            T change = block.get(0).apply(ops, x);
            for (int layer = 1; layer < block.size(); layer++) {
                change = block.get(layer).apply(ops, ops.silu(change));
            }
            x = ops.addTo(change, x);
        }
        return x;
    }
}
