package tfm.core.network;

import java.util.List;
import java.util.stream.IntStream;
import tfm.core.tensor.Ops;

/** A stack of blocks that each compute {@code x + second(silu(first(x)))}. */
public final class ResidualBlocks {
    private final List<Block> blocks;

    private record Block(Dense first, Dense second) {}

    public ResidualBlocks(Parameters parameters, String name, int count, int width) {
        blocks = IntStream.range(0, count)
                .mapToObj(i -> new Block(
                        Dense.of(parameters, name + "." + i + ".first", width, width),
                        Dense.of(parameters, name + "." + i + ".second", width, width)))
                .toList();
    }

    public <T> T apply(Ops<T> ops, T input) {
        T x = input;
        for (Block block : blocks) {
            x = ops.add(x, block.second.apply(ops, ops.silu(block.first.apply(ops, x))));
        }
        return x;
    }
}
