package tfm.core.network;

import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.domain.Grid;
import tfm.core.tensor.Ops;
import tfm.core.tensor.SparseMatrix;

/** Five-point convolutions on a grid, before and after a detour through a U-Net on the grid of half the size. */
public final class UNet implements Body {
    private static final int LEVELS = 4;

    private final Body before;
    private final @Nullable Detour detour;
    private final Body after;

    private record Detour(List<SparseMatrix> pool, Dense widen, UNet inner, Dense narrow, List<SparseMatrix> refine) {}

    public UNet(Parameters parameters, Grid grid, int width) {
        this(parameters, grid, width, 1);
    }

    private UNet(Parameters parameters, Grid grid, int width, int level) {
        String name = "level." + level;
        List<SparseMatrix> shifts = List.of(grid.shift(-1, 0), grid.shift(1, 0), grid.shift(0, -1), grid.shift(0, 1));
        int wider = width * 3 / 2;
        before = new GraphBlocks(parameters, name + ".before", 1, width, shifts);
        detour = level == LEVELS || grid.size() <= 4
                ? null
                : new Detour(
                        List.of(grid.refinement().transposed().times(0.25)),
                        Dense.of(parameters, name + ".widen", width, wider),
                        new UNet(parameters, grid.coarser(), wider, level + 1),
                        Dense.of(parameters, name + ".narrow", wider, width),
                        List.of(grid.refinement()));
        after = new GraphBlocks(parameters, name + ".after", 1, width, shifts);
    }

    @Override
    public <T> T apply(Ops<T> ops, T hidden) {
        T x = before.apply(ops, hidden);
        if (detour != null) {
            T coarse = detour.inner.apply(ops, detour.widen.apply(ops, ops.gather(detour.pool, x)));
            x = ops.add(x, ops.gather(detour.refine, detour.narrow.apply(ops, coarse)));
        }
        return after.apply(ops, x);
    }
}
