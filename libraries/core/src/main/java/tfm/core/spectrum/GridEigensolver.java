package tfm.core.spectrum;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tfm.core.domain.Domain;
import tfm.core.domain.Grid;
import tfm.core.tensor.SparseMatrix;

/** A grid's modes in closed form: each is the product of a wave along its rows and one along its columns. */
final class GridEigensolver {
    private GridEigensolver() {}

    /** Empty unless the Laplacian is a multiple of a plain grid's. The normalized one is that only on a torus. */
    static Optional<List<Mode>> lowest(Domain domain, int modes) {
        Grid grid = domain.grid();
        if (grid == null || grid.triangulated()) {
            return Optional.empty();
        }
        double[] weights = Arrays.stream(domain.laplacian().values())
                .filter(value -> value < 0)
                .distinct()
                .toArray();
        if (weights.length != 1 || !keepsConstants(domain.laplacian())) {
            return Optional.empty();
        }
        int columns = grid.columns();
        IntToDoubleFunction value = pair -> -weights[0]
                * (eigenvalue(grid.rows(), grid.wrap(), pair / columns)
                        + eigenvalue(columns, grid.wrap(), pair % columns));
        return Optional.of(IntStream.range(0, grid.size())
                .boxed()
                .sorted(Comparator.comparingDouble(value::applyAsDouble))
                .limit(modes)
                .map(pair -> {
                    double[] down = wave(grid.rows(), grid.wrap(), pair / columns);
                    double[] across = wave(columns, grid.wrap(), pair % columns);
                    return new Mode(
                            value.applyAsDouble(pair),
                            IntStream.range(0, grid.size())
                                    .mapToDouble(node -> down[node / columns] * across[node % columns])
                                    .toArray());
                })
                .toList());
    }

    private static boolean keepsConstants(SparseMatrix laplacian) {
        return IntStream.range(0, laplacian.height())
                .allMatch(row -> Math.abs(Arrays.stream(
                                        laplacian.values(),
                                        laplacian.starts()[row],
                                        laplacian.starts()[row + 1])
                                .sum())
                        < 1e-12);
    }

    private static double eigenvalue(int length, boolean ring, int k) {
        return 2 - 2 * Math.cos(frequency(length, ring, k));
    }

    private static double frequency(int length, boolean ring, int k) {
        return Math.PI * (ring ? k + k % 2 : k) / length;
    }

    /** A row has cosines. A ring has a cosine and then a sine of each frequency. */
    private static double[] wave(int length, boolean ring, int k) {
        double frequency = frequency(length, ring, k);
        double phase = ring ? (k > 0 && k % 2 == 0 ? Math.PI / 2 : 0) : frequency / 2;
        double[] wave = IntStream.range(0, length)
                .mapToDouble(i -> Math.cos(frequency * i + phase))
                .toArray();
        double norm = Math.sqrt(Arrays.stream(wave).map(value -> value * value).sum());
        return Arrays.stream(wave).map(value -> value / norm).toArray();
    }
}
