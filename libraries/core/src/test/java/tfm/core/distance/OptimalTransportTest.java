package tfm.core.distance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptimalTransportTest {
    /** Copying each row and column as often as it has units turns any sizes into an assignment. */
    @Property(seed = "1", tries = 300)
    void costsWhatTheBestOfAllAssignmentsCosts(
            @ForAll @IntRange(min = 1, max = 12) int rows,
            @ForAll @IntRange(min = 1, max = 12) int columns,
            @ForAll long seed,
            @ForAll boolean ties) {
        int units = rows
                * columns
                / BigInteger.valueOf(rows).gcd(BigInteger.valueOf(columns)).intValue();
        int width = units <= 15 ? columns : rows;
        int size = units <= 15 ? units : rows;
        SplittableRandom random = new SplittableRandom(seed);
        double[][] costs = Stream.generate(() -> random.doubles(width, -3, 3)
                        .map(cost -> ties ? Math.rint(cost) : cost)
                        .toArray())
                .limit(rows)
                .toArray(double[][]::new);

        double[] best = new double[1 << size];
        for (int taken = 1; taken < best.length; taken++) {
            int set = taken;
            double[] row = costs[(Integer.bitCount(set) - 1) % rows];
            best[set] = IntStream.range(0, size)
                    .filter(j -> (set >> j & 1) == 1)
                    .mapToDouble(j -> best[set ^ 1 << j] + row[j % width])
                    .min()
                    .orElseThrow();
        }

        assertThat(OptimalTransport.cost(costs)).isCloseTo(best[best.length - 1] / size, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"256, 256, 0", "256, 256, 1e6", "97, 41, 1", "41, 97, 0"})
    void endsWithAValidPlanOnEqualAndOnHugePoints(int rows, int columns, double scale) {
        SplittableRandom random = new SplittableRandom(1);
        double[] a = random.doubles(rows).toArray();
        double[] b = random.doubles(columns).toArray();
        double[] sent = new double[rows];
        double[] received = new double[columns];

        OptimalTransport.plan(Arrays.stream(a)
                        .mapToObj(x -> Arrays.stream(b)
                                .map(y -> Math.pow(scale * (x - y), 2))
                                .toArray())
                        .toArray(double[][]::new))
                .forEach(move -> {
                    sent[move.row()] += move.mass();
                    received[move.column()] += move.mass();
                });

        assertThat(Arrays.stream(sent)).allSatisfy(mass -> assertThat(mass).isCloseTo(1.0 / rows, within(1e-12)));
        assertThat(Arrays.stream(received))
                .allSatisfy(mass -> assertThat(mass).isCloseTo(1.0 / columns, within(1e-12)));
    }

    @Test
    void comparesPointsOnALineAsWorkedByHand() {
        Comparison scores = Comparison.of(new float[][] {{0}, {6}}, new float[][] {{1}, {2}, {9}});

        // The masses 1/3, 1/6, 1/6 and 1/3 travel 1, 2, 4 and 3.
        assertThat(scores.w1()).isCloseTo(7.0 / 3, within(1e-12));
        assertThat(scores.w2()).isCloseTo(Math.sqrt(20.0 / 3), within(1e-12));
        assertThat(scores.energy()).isCloseTo(2 * 4 - 6 - 16.0 / 3, within(1e-12));
        assertThat(scores.spread()).isCloseTo(Math.sqrt(9 / (38.0 / 3)), within(1e-12));
    }

    /** On a line, the cheapest plan under squared distances keeps the order. So many points also get an auction first. */
    @Test
    void manyPointsOnALineArePairedInTheirOrder() {
        double[] a = new SplittableRandom(1).doubles(700).toArray();
        double[] b = new SplittableRandom(2).doubles(700, 0.3, 2).toArray();
        double cost = OptimalTransport.cost(Arrays.stream(a)
                .mapToObj(x -> Arrays.stream(b).map(y -> (x - y) * (x - y)).toArray())
                .toArray(double[][]::new));

        Arrays.sort(a);
        Arrays.sort(b);
        assertThat(cost)
                .isCloseTo(
                        IntStream.range(0, 700)
                                        .mapToDouble(i -> (a[i] - b[i]) * (a[i] - b[i]))
                                        .sum()
                                / 700,
                        within(1e-12));
    }
}
