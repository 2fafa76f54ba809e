package tfm.core.tensor;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The serving back end: plain arrays from the thread's workspace. Results are valid until the instance is closed, and
 * instances nest, so a loop opens one for each turn.
 */
public final class ArrayOps implements Ops<Tensor>, AutoCloseable {
    private static final ThreadLocal<Workspace> WORKSPACES = ThreadLocal.withInitial(Workspace::new);

    private final Kernels kernels;
    private final Workspace workspace = WORKSPACES.get();
    private final int mark = workspace.mark();

    private ArrayOps(Kernels kernels) {
        this.kernels = kernels;
    }

    /** On the fastest kernels that this JVM has. */
    public static ArrayOps open() {
        return open(KernelChoice.get().kernels());
    }

    public static ArrayOps open(Kernels kernels) {
        return new ArrayOps(kernels);
    }

    @Override
    public Tensor input(Tensor values) {
        return values;
    }

    @Override
    public Tensor weight(Tensor values) {
        return values;
    }

    @Override
    public Tensor dense(Tensor x, Tensor matrix, @Nullable Tensor bias) {
        check(x.width() == matrix.batch(), x, matrix);
        Tensor out = take(x.elements(), x.batch(), matrix.width());
        kernels.product(
                x.data(),
                matrix.panels(kernels),
                bias == null ? null : bias.data(),
                out.data(),
                x.elements() * x.batch(),
                x.width(),
                matrix.width());
        return out;
    }

    @Override
    public Tensor mix(Tensor matrix, Tensor x) {
        int depth = matrix.width();
        check(x.elements() % depth == 0, matrix, x);
        int columns = x.size() / depth;
        Tensor out = take(x.elements() / depth * matrix.batch(), x.batch(), x.width());
        int beforePanels = workspace.mark();
        float[] panels = workspace.take(kernels.packedSize(depth, columns));
        kernels.pack(x.data(), depth, columns, panels);
        kernels.product(matrix.data(), panels, null, out.data(), matrix.batch(), depth, columns);
        workspace.release(beforePanels);
        return out;
    }

    @Override
    public Tensor gather(SparseMatrix matrix, Tensor x) {
        int length = x.batch() * x.width();
        Tensor out = take(matrix.height(), x.batch(), x.width());
        Arrays.fill(out.data(), 0, out.size(), 0);
        for (int row = 0; row < matrix.height(); row++) {
            for (int k = matrix.starts()[row]; k < matrix.starts()[row + 1]; k++) {
                kernels.addScaled(
                        (float) matrix.values()[k],
                        x.data(),
                        matrix.columns()[k] * length,
                        out.data(),
                        row * length,
                        length);
            }
        }
        return out;
    }

    @Override
    public Tensor regroup(Tensor x, int width) {
        if (width == x.width()) {
            return x;
        }
        Tensor out = take(x.elements() * x.width() / width, x.batch(), width);
        for (int item = 0; item < x.batch(); item++) {
            for (int i = 0; i < x.elements() * x.width(); i++) {
                out.set(i / width, item, i % width, x.get(i / x.width(), item, i % x.width()));
            }
        }
        return out;
    }

    @Override
    public Tensor add(Tensor a, Tensor b) {
        return combine(a, b, kernels::add);
    }

    @Override
    public Tensor multiply(Tensor a, Tensor b) {
        return combine(a, b, kernels::multiply);
    }

    @Override
    public Tensor silu(Tensor x) {
        Tensor out = take(x.elements(), x.batch(), x.width());
        kernels.silu(x.data(), out.data(), x.size());
        return out;
    }

    @Override
    public Tensor clamp(Tensor x, float least, float most) {
        Tensor out = take(x.elements(), x.batch(), x.width());
        float[] from = x.data();
        float[] to = out.data();
        for (int i = 0, size = x.size(); i < size; i++) {
            to[i] = Math.min(most, Math.max(least, from[i]));
        }
        return out;
    }

    @Override
    public Tensor concat(List<Tensor> parts) {
        Tensor first = parts.get(0);
        Tensor out = take(
                first.elements(),
                first.batch(),
                parts.stream().mapToInt(Tensor::width).sum());
        int column = 0;
        for (Tensor part : parts) {
            check(part.elements() == first.elements() && part.batch() == first.batch(), first, part);
            for (int row = 0; row < first.elements() * first.batch(); row++) {
                System.arraycopy(part.data(), row * part.width(), out.data(), row * out.width() + column, part.width());
            }
            column += part.width();
        }
        return out;
    }

    @Override
    public void close() {
        workspace.release(mark);
    }

    private interface Run {
        void apply(float[] a, int at, float[] b, int from, float[] out, int length);
    }

    private Tensor combine(Tensor a, Tensor b, Run run) {
        check(
                a.width() == b.width()
                        && (b.elements() == 1 || b.elements() == a.elements())
                        && (b.batch() == 1 || b.batch() == a.batch()),
                a,
                b);
        Tensor out = take(a.elements(), a.batch(), a.width());
        if (a.size() == b.size()) {
            run.apply(a.data(), 0, b.data(), 0, out.data(), a.size());
            return out;
        }
        for (int element = 0; element < a.elements(); element++) {
            for (int item = 0; item < a.batch(); item++) {
                int from = b.offset(b.elements() == 1 ? 0 : element, b.batch() == 1 ? 0 : item);
                run.apply(a.data(), a.offset(element, item), b.data(), from, out.data(), a.width());
            }
        }
        return out;
    }

    private Tensor take(int elements, int batch, int width) {
        return new Tensor(elements, batch, width, workspace.take(elements * batch * width));
    }

    private static void check(boolean fit, Tensor a, Tensor b) {
        if (!fit) {
            throw new IllegalArgumentException("the shapes " + a.shape() + " and " + b.shape() + " do not fit");
        }
    }
}
