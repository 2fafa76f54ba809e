package tfm.core.tensor;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The serving back end: plain arrays from the thread's workspace. Results are valid until the instance is rewound
 * or closed, and instances nest. No operation allocates once the workspace has seen its shapes.
 */
public final class ArrayOps implements Ops<Tensor>, AutoCloseable {
    private static final ThreadLocal<SoftReference<Workspace>> WORKSPACES =
            ThreadLocal.withInitial(() -> new SoftReference<>(null));

    private final Kernels kernels;
    private final Workspace workspace = ownWorkspace();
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
                bias == null ? null : bias.panels(kernels),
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
        float[] panels = take(1, 1, kernels.packedSize(depth, columns)).data();
        kernels.pack(x.data(), depth, columns, panels);
        kernels.product(matrix.data(), panels, null, out.data(), matrix.batch(), depth, columns);
        workspace.release(beforePanels);
        return out;
    }

    @Override
    public Tensor gather(List<SparseMatrix> matrices, Tensor x) {
        int width = x.width();
        Tensor out = take(matrices.get(0).height(), x.batch(), matrices.size() * width);
        Arrays.fill(out.data(), 0, out.size(), 0);
        for (int part = 0; part < matrices.size(); part++) {
            SparseMatrix matrix = matrices.get(part);
            for (int row = 0; row < matrix.height(); row++) {
                for (int k = matrix.starts()[row]; k < matrix.starts()[row + 1]; k++) {
                    for (int item = 0; item < x.batch(); item++) {
                        kernels.addScaled(
                                (float) matrix.values()[k],
                                x.data(),
                                x.offset(matrix.columns()[k], item),
                                out.data(),
                                out.offset(row, item) + part * width,
                                width);
                    }
                }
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
        return combine(a, b, like(a), Kernels::add);
    }

    @Override
    public Tensor addTo(Tensor a, Tensor b) {
        return combine(a, b, a, Kernels::add);
    }

    @Override
    public Tensor multiply(Tensor a, Tensor b) {
        return combine(a, b, like(a), Kernels::multiply);
    }

    @Override
    public Tensor silu(Tensor x) {
        Tensor out = x;
        if (x.data().length < x.size() + Kernels.SLACK) {
            out = like(x);
            System.arraycopy(x.data(), 0, out.data(), 0, x.size());
        }
        kernels.silu(out.data(), x.size());
        return out;
    }

    @Override
    public Tensor exp(Tensor x) {
        Tensor out = like(x);
        for (int i = 0, size = x.size(); i < size; i++) {
            out.data()[i] = (float) Math.exp(x.data()[i]);
        }
        return out;
    }

    @Override
    public Tensor normalized(Tensor x, Tensor scale) {
        Tensor out = like(x);
        int width = x.width();
        for (int row = 0; row < x.elements() * x.batch(); row++) {
            int at = row * width;
            float inverse = (float) (1 / Math.sqrt(squares(x.data(), at, width) / width + TINY));
            kernels.scaled(
                    inverse, x.data(), at, scale.data(), row / (x.batch() / scale.batch()) * width, out.data(), width);
        }
        return out;
    }

    @Override
    public Tensor select(Tensor weight, int[] elements) {
        Tensor out = take(elements.length, weight.batch(), weight.width());
        for (int row = 0; row < elements.length; row++) {
            System.arraycopy(
                    weight.data(),
                    weight.offset(elements[row], 0),
                    out.data(),
                    out.offset(row, 0),
                    weight.batch() * weight.width());
        }
        return out;
    }

    @Override
    public Tensor clamp(Tensor x, float least, float most) {
        Tensor out = like(x);
        float[] from = x.data();
        float[] to = out.data();
        for (int i = 0, size = x.size(); i < size; i++) {
            to[i] = Math.min(most, Math.max(least, from[i]));
        }
        return out;
    }

    @Override
    public Tensor concat(Tensor a, Tensor b) {
        check(a.elements() == b.elements() && a.batch() == b.batch(), a, b);
        Tensor out = take(a.elements(), a.batch(), a.width() + b.width());
        for (int row = 0; row < a.elements() * a.batch(); row++) {
            System.arraycopy(a.data(), row * a.width(), out.data(), row * out.width(), a.width());
            System.arraycopy(b.data(), row * b.width(), out.data(), row * out.width() + a.width(), b.width());
        }
        return out;
    }

    /** A tensor to fill. It holds whatever was there before. */
    public Tensor take(int elements, int batch, int width) {
        return workspace.take(elements, batch, width);
    }

    /** Gives back all results so far, for the next turn of a loop. */
    public void rewind() {
        workspace.release(mark);
    }

    @Override
    public void close() {
        rewind();
    }

    /** That of an idle thread is given up when the heap is short. */
    private static Workspace ownWorkspace() {
        Workspace own = WORKSPACES.get().get();
        if (own == null) {
            own = new Workspace();
            WORKSPACES.set(new SoftReference<>(own));
        }
        return own;
    }

    private interface Run {
        void apply(Kernels kernels, float[] a, int at, float[] b, int from, float[] out, int length);
    }

    private Tensor combine(Tensor a, Tensor b, Tensor out, Run run) {
        check(
                a.width() == b.width()
                        && (b.elements() == 1 || b.elements() == a.elements())
                        && (b.batch() == 1 || b.batch() == a.batch()),
                a,
                b);

        if (a.size() == b.size()) {
            run.apply(kernels, a.data(), 0, b.data(), 0, out.data(), a.size());
            return out;
        }
        for (int element = 0; element < a.elements(); element++) {
            for (int item = 0; item < a.batch(); item++) {
                int from = b.offset(b.elements() == 1 ? 0 : element, b.batch() == 1 ? 0 : item);
                run.apply(kernels, a.data(), a.offset(element, item), b.data(), from, out.data(), a.width());
            }
        }
        return out;
    }

    /** In four sums, which do not wait for each other. A vector's own sum has no fixed order, so it would not repeat bit for bit. */
    private static float squares(float[] x, int at, int length) {
        float a = 0, b = 0, c = 0, d = 0;
        int i = at;
        for (; i + 3 < at + length; i += 4) {
            a += x[i] * x[i];
            b += x[i + 1] * x[i + 1];
            c += x[i + 2] * x[i + 2];
            d += x[i + 3] * x[i + 3];
        }
        for (; i < at + length; i++) {
            a += x[i] * x[i];
        }
        return a + b + c + d;
    }

    private Tensor like(Tensor x) {
        return take(x.elements(), x.batch(), x.width());
    }

    private static void check(boolean fit, Tensor a, Tensor b) {
        if (!fit) {
            throw new IllegalArgumentException("the shapes " + a.shape() + " and " + b.shape() + " do not fit");
        }
    }
}
