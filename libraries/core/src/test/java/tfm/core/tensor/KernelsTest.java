package tfm.core.tensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import tfm.core.flow.Noise;

/** Holds both kinds of kernels to plain arithmetic, at sizes on both sides of every lane and tile width. */
class KernelsTest {
    private static final List<Kernels> BOTH = List.of(
            KernelChoice.of("vector").kernels(), KernelChoice.of("scalar").kernels());

    @Property(seed = "1")
    void denseIsTheMatrixProductPlusTheBias(
            @ForAll @IntRange(min = 1, max = 28) int rows,
            @ForAll @IntRange(min = 1, max = 40) int depth,
            @ForAll @IntRange(min = 1, max = 170) int columns) {
        Tensor x = random(rows, 1, depth);
        Tensor matrix = random(1, depth, columns);
        Tensor bias = random(1, 1, columns);

        assertBoth(
                ops -> ops.dense(x, matrix, bias),
                Tensor.of(
                        rows,
                        1,
                        columns,
                        i -> bias.data()[i % columns]
                                + IntStream.range(0, depth)
                                        .mapToDouble(k -> x.get(i / columns, 0, k) * matrix.get(0, k, i % columns))
                                        .sum()));
    }

    @Property(seed = "2")
    void mixMultipliesAlongTheElements(
            @ForAll @IntRange(min = 1, max = 14) int rows,
            @ForAll @IntRange(min = 1, max = 9) int elements,
            @ForAll @IntRange(min = 1, max = 35) int width) {
        Tensor matrix = random(1, rows, elements);
        Tensor x = random(elements, 2, width);

        assertBoth(
                ops -> ops.mix(matrix, x),
                Tensor.of(
                        rows,
                        2,
                        width,
                        i -> IntStream.range(0, elements)
                                .mapToDouble(
                                        k -> matrix.get(0, i / (2 * width), k) * x.get(k, i / width % 2, i % width))
                                .sum()));
    }

    @Property(seed = "3")
    void sumsAndProductsRepeatAxesOfSizeOne(
            @ForAll boolean byElement, @ForAll boolean byItem, @ForAll @IntRange(min = 1, max = 35) int width) {
        Tensor a = random(3, 2, width);
        Tensor b = random(byElement ? 3 : 1, byItem ? 2 : 1, width);
        IntToDoubleFunction repeated =
                i -> b.get(byElement ? i / (2 * width) : 0, byItem ? i / width % 2 : 0, i % width);

        assertBoth(ops -> ops.add(a, b), Tensor.of(3, 2, width, i -> a.data()[i] + repeated.applyAsDouble(i)));
        assertBoth(ops -> ops.multiply(a, b), Tensor.of(3, 2, width, i -> a.data()[i] * repeated.applyAsDouble(i)));
    }

    @Property(seed = "4")
    void siluIsRightFarIntoBothTails(
            @ForAll @IntRange(min = 1, max = 35) int width, @ForAll @IntRange(min = 0, max = 8) int doublings) {
        Tensor x = random(1, 1, width).map(value -> Math.scalb(value, doublings));

        assertBoth(ops -> ops.silu(x), x.map(value -> value / (1 + Math.exp(-value))));
    }

    @Test
    void aRowGivesTheSameBitsWhereverItLiesInABatch() {
        Tensor row = random(1, 1, 37);
        Tensor matrix = random(1, 37, 21);
        try (ArrayOps ops = ArrayOps.open(BOTH.get(0))) {
            float[] alone = ops.silu(ops.dense(row, matrix, null)).toArray();
            Tensor many = ops.silu(ops.dense(Tensor.of(1, 7, 37, i -> row.data()[i % 37]), matrix, null));

            assertThat(many.toArray())
                    .isEqualTo(Tensor.of(1, 7, 21, i -> alone[i % 21]).data());
        }
    }

    @Test
    void theChoiceSaysWhatItIs() {
        assertThat(KernelChoice.of("auto").description()).startsWith("vector kernels");
        assertThat(KernelChoice.of("scalar").description()).startsWith("scalar kernels");
        assertThatThrownBy(() -> KernelChoice.of("fast")).hasMessageContaining("auto, vector or scalar");
    }

    private static Tensor random(int elements, int batch, int width) {
        return new Noise(List.of(elements, batch, width).hashCode()).tensor(elements, batch, width);
    }

    private static void assertBoth(Function<ArrayOps, Tensor> operation, Tensor expected) {
        for (Kernels kernels : BOTH) {
            try (ArrayOps ops = ArrayOps.open(kernels)) {
                Tensor actual = operation.apply(ops);
                assertThat(actual.shape()).isEqualTo(expected.shape());
                assertThat(actual.toArray()).containsExactly(expected.data(), within(2e-5f));
            }
        }
    }
}
