package tfm.learning.forecast.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import tfm.core.spectrum.DenseEigensolver;
import tfm.core.spectrum.Mode;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * A ridge regression {@code W = (XᵀX + α I)⁻¹ XᵀY} with cross-validation. With {@code XᵀX = V Λ Vᵀ}, one eigendecomposition for
 * each fold serves every penalty, and the held-out squared error follows from the fold's own moments. A penalty counts in
 * multiples of the mean of the diagonal of XᵀX.
 */
final class Ridge {
    /** Floats are exact enough from this penalty up. */
    static final double LEAST_QUICK_PENALTY = 1e-4;

    private final BinaryOperator<DMatrixRMaj> product;
    private final double size;
    private final double total;
    private final Solution whole;
    private final List<Solution> folds = new ArrayList<>();
    private final List<HeldOut> heldOut = new ArrayList<>();

    /** XᵀX, XᵀY and the sum of the squared targets, of some rows. */
    private record Moments(DMatrixRMaj gram, DMatrixRMaj cross, double squares) {}

    /** The eigenvalues, V, and {@code B = Vᵀ XᵀY}. */
    private record Solution(double[] values, DMatrixRMaj vectors, DMatrixRMaj rotated) {}

    /** With {@code d = 1 / (λ + α)}, a fold's squared error falls by {@code 2 dᵀ linear − dᵀ quadratic d}. */
    private record HeldOut(double[] linear, DMatrixRMaj quadratic) {}

    /**
     * @param x makes a row of inputs, and y one of targets, so that only one fold is in memory at a time
     * @param origins the index of each row's origin
     * @param product {@code aᵀ b}
     */
    Ridge(
            IntFunction<double[]> x,
            IntFunction<double[]> y,
            int[] origins,
            Folds assignment,
            BinaryOperator<DMatrixRMaj> product) {
        this.product = product;
        Function<IntPredicate, Moments> moments = wanted -> moments(
                x,
                y,
                IntStream.range(0, origins.length)
                        .filter(row -> wanted.test(origins[row]))
                        .toArray());
        List<Moments> own = IntStream.range(0, Folds.COUNT)
                .mapToObj(fold -> moments.apply(index -> assignment.of(index) == fold))
                .toList();
        Moments all = own.stream().reduce((a, b) -> plus(a, 1, b)).orElseThrow();
        size = Math.max(1e-20, CommonOps_DDRM.trace(all.gram) / all.gram.numCols);
        total = all.squares;
        whole = solve(all);
        IntStream.range(0, Folds.COUNT).forEach(fold -> {
            Moments near = moments.apply(index -> assignment.of(index) != fold && assignment.touches(index, fold));
            folds.add(solve(plus(plus(all, -1, own.get(fold)), -1, near)));
            heldOut.add(heldOut(folds.get(fold), own.get(fold)));
        });
    }

    /** {@code aᵀ b} in doubles. */
    static DMatrixRMaj exactly(DMatrixRMaj a, DMatrixRMaj b) {
        return CommonOps_DDRM.multTransA(a, b, null);
    }

    /** {@code aᵀ b} in floats on the vector kernels. */
    static DMatrixRMaj quickly(DMatrixRMaj a, DMatrixRMaj b) {
        try (ArrayOps ops = ArrayOps.open()) {
            float[] product = ops.mix(
                            floats(a).transposed(),
                            new Tensor(b.numRows, 1, b.numCols, floats(b).data()))
                    .data();
            DMatrixRMaj result = new DMatrixRMaj(a.numCols, b.numCols);
            Arrays.setAll(result.data, i -> product[i]);
            return result;
        }
    }

    static Tensor floats(DMatrixRMaj matrix) {
        float[] values = new float[matrix.getNumElements()];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) matrix.data[i];
        }
        return Tensor.matrix(matrix.numRows, matrix.numCols, values);
    }

    /** The sum of the squared targets. */
    double total() {
        return total;
    }

    /** The sum of the squared errors, where each fold is predicted without it. */
    double error(double penalty) {
        return total
                - IntStream.range(0, Folds.COUNT)
                        .mapToDouble(fold -> gain(penalty, fold))
                        .sum();
    }

    /** How much of one fold's squared error a fit without it takes away. */
    double gain(double penalty, int fold) {
        double[] shrink = shrink(folds.get(fold), penalty);
        HeldOut held = heldOut.get(fold);
        double gain = 0;
        for (int i = 0; i < shrink.length; i++) {
            gain += 2 * shrink[i] * held.linear[i];
            for (int j = 0; j < shrink.length; j++) {
                gain -= shrink[i] * shrink[j] * held.quadratic.unsafe_get(i, j);
            }
        }
        return gain;
    }

    /** As [input, output]: first without each fold, and last of all rows. */
    List<DMatrixRMaj> weights(double penalty) {
        return Stream.concat(folds.stream(), Stream.of(whole))
                .map(solution -> {
                    DMatrixRMaj shrunk = CommonOps_DDRM.transpose(solution.vectors, null);
                    CommonOps_DDRM.multRows(shrink(solution, penalty), shrunk);
                    return product.apply(shrunk, solution.rotated);
                })
                .toList();
    }

    private double[] shrink(Solution solution, double penalty) {
        return Arrays.stream(solution.values)
                .map(value -> 1 / (Math.max(0, value) + penalty * size))
                .toArray();
    }

    private Solution solve(Moments moments) {
        List<Mode> modes = DenseEigensolver.all(moments.gram.copy());
        DMatrixRMaj vectors = CommonOps_DDRM.transpose(
                new DMatrixRMaj(modes.stream().map(Mode::vector).toArray(double[][]::new)), null);
        return new Solution(
                modes.stream().mapToDouble(Mode::value).toArray(), vectors, product.apply(vectors, moments.cross));
    }

    private HeldOut heldOut(Solution solution, Moments own) {
        DMatrixRMaj agreement = product.apply(solution.vectors, own.cross);
        CommonOps_DDRM.elementMult(agreement, solution.rotated);
        DMatrixRMaj byOutput = CommonOps_DDRM.transpose(solution.rotated, null);
        DMatrixRMaj quadratic = product.apply(solution.vectors, product.apply(own.gram, solution.vectors));
        CommonOps_DDRM.elementMult(quadratic, product.apply(byOutput, byOutput));
        return new HeldOut(CommonOps_DDRM.sumRows(agreement, null).data, quadratic);
    }

    private Moments moments(IntFunction<double[]> x, IntFunction<double[]> y, int[] rows) {
        DMatrixRMaj inputs = matrix(x, rows);
        DMatrixRMaj targets = matrix(y, rows);
        return new Moments(
                product.apply(inputs, inputs),
                product.apply(inputs, targets),
                Arrays.stream(targets.data).map(value -> value * value).sum());
    }

    /** Without any row it has one of zeros, which adds nothing to the moments. */
    private static DMatrixRMaj matrix(IntFunction<double[]> row, int[] rows) {
        DMatrixRMaj matrix = new DMatrixRMaj(Math.max(1, rows.length), row.apply(0).length);
        for (int i = 0; i < rows.length; i++) {
            System.arraycopy(row.apply(rows[i]), 0, matrix.data, i * matrix.numCols, matrix.numCols);
        }
        return matrix;
    }

    private static Moments plus(Moments a, double factor, Moments b) {
        return new Moments(
                CommonOps_DDRM.add(a.gram, factor, b.gram, null),
                CommonOps_DDRM.add(a.cross, factor, b.cross, null),
                a.squares + factor * b.squares);
    }
}
