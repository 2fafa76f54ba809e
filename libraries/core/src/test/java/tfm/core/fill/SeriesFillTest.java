package tfm.core.fill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tfm.core.Fixtures;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.profile.Clock;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Scaling;
import tfm.core.statistics.Moments;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Twelve elements, each with {@code x(t) = 0.8 x(t − 1) + e(t)} and errors of variance 1. Those of the far ends 0 and 11 correlate by 0.9. */
class SeriesFillTest {
    private static final int ELEMENTS = 12;
    private static final double STATIONARY = 1 / 0.6;

    private final SignalStream stream = Fixtures.stream(ELEMENTS, "period: 1h\nforecast: {context: 4, horizon: 1}");
    private final SeriesFill fill = new SeriesFill(trueModel(stream));
    private final float[][] truth = simulate(3000);

    /** Between two readings the best fill has the deviation 1 / √(1 + 0.8²), and with the partner's readings √0.19 of that. */
    @Test
    void aFillUsesBothSidesAndThePartnerAndItsBandsHold() {
        Scenarios filled = fill.of(without(truth.length, (row, element) -> row % 10 == 3 && element < 6), 19, 1);

        float[][][] band = filled.quantiles(List.of(0.05, 0.95));
        int[] rows =
                IntStream.range(0, truth.length).filter(row -> row % 10 == 3).toArray();
        IntToDoubleFunction error = element -> Moments.of(
                        Arrays.stream(rows).mapToDouble(row -> filled.point()[row][element] - truth[row][element]))
                .deviation();
        assertThat(error.applyAsDouble(4)).isCloseTo(0.781, within(0.08));
        assertThat(error.applyAsDouble(0)).isCloseTo(0.34, within(0.06));
        assertThat(IntStream.range(0, 6 * rows.length)
                                .filter(i -> band[0][rows[i / 6]][i % 6] <= truth[rows[i / 6]][i % 6]
                                        && truth[rows[i / 6]][i % 6] <= band[1][rows[i / 6]][i % 6])
                                .count()
                        / 6.0
                        / rows.length)
                .isBetween(0.86, 0.94);
        assertThat(filled.members()[5][4]).isEqualTo(truth[4]);
    }

    /** The partner leaves √0.19 of the stationary deviation, however long the outage. */
    @Test
    void aLongOutageTeachesNothingAndIsFilledFromThePartner() {
        float[][] filled = fill.of(without(truth.length, (row, element) -> row >= 600 && element == 0), 0, 1)
                .point();

        assertThat(Moments.of(IntStream.range(600, truth.length).mapToDouble(row -> filled[row][0] - truth[row][0]))
                        .deviation())
                .isCloseTo(Math.sqrt(0.19) * STATIONARY, within(0.1));
    }

    @Test
    void gapsAtBothEndsGetPlausibleValuesAndASilentElementStaysEmpty() {
        ArrayHistory gappy = without(60, (row, element) -> row < 2 || row > 57 || element == 7);

        assertThat(List.of(fill.of(gappy, 2, 1).members()[1]))
                .allMatch(frame -> Float.isNaN(frame[7]))
                .allSatisfy(frame -> assertThat(
                                IntStream.range(0, ELEMENTS).filter(i -> i != 7).mapToDouble(i -> Math.abs(frame[i])))
                        .allMatch(size -> size < 6 * STATIONARY));
    }

    @Test
    void aSeriesWithoutGapsStaysAsItIs() {
        assertThat(fill.of(without(60, (row, element) -> false), 2, 1).point()).isDeepEqualTo(Arrays.copyOf(truth, 60));
    }

    @Test
    void countsAreFilledWithWholeNumbersFromZero() {
        SignalStream counts = Fixtures.stream(ELEMENTS, "period: 1h\ncounts: true\nforecast: {context: 4, horizon: 1}");
        float[][] frames = IntStream.range(0, 200)
                .mapToObj(row -> Tensor.floats(
                        ELEMENTS, i -> (row + i) % 7 == 0 ? Double.NaN : Math.max(0, Math.rint(truth[row][i]))))
                .toArray(float[][]::new);

        float[][] member = new SeriesFill(trueModel(counts))
                .of(ArrayHistory.of(counts.grid(Instant.EPOCH), frames), 1, 1)
                .members()[0];

        assertThat(List.of(member))
                .allMatch(frame -> IntStream.range(0, ELEMENTS).allMatch(i -> frame[i] >= 0 && frame[i] % 1 == 0));
    }

    @Test
    void tooFewFramesAndTooManyMembersAreRefused() {
        assertThatThrownBy(() -> fill.of(without(3, (row, element) -> false), 0, 1))
                .hasMessageContaining("but the series has 3");
        assertThatThrownBy(() -> fill.of(without(3000, (row, element) -> false), 10_000, 1))
                .hasMessageContaining("take fewer rows at a time");
    }

    private ArrayHistory without(int rows, BiPredicate<Integer, Integer> hidden) {
        return ArrayHistory.of(
                stream.grid(Instant.EPOCH),
                IntStream.range(0, rows)
                        .mapToObj(row -> Tensor.floats(ELEMENTS, i -> hidden.test(row, i) ? Double.NaN : truth[row][i]))
                        .toArray(float[][]::new));
    }

    private static float[][] simulate(int rows) {
        Random random = new Random(1);
        return Stream.iterate(new float[ELEMENTS], last -> {
                    float[] errors = Tensor.floats(ELEMENTS, i -> random.nextGaussian());
                    errors[11] = (float) (0.9 * errors[0] + Math.sqrt(0.19) * errors[11]);
                    return Tensor.floats(ELEMENTS, i -> 0.8 * last[i] + errors[i]);
                })
                .limit(rows)
                .toArray(float[][]::new);
    }

    private static LinearModel trueModel(SignalStream stream) {
        double[][] lags = {{0.8}};
        Profiles none = new Profiles(
                stream.definition(),
                List.of(),
                new Profiles.Choice(Duration.ZERO, Week.USUAL, Profiles.NONE, Clock.LOCAL));
        return new LinearModel(
                new Detrending(stream, Scaling.identity(ELEMENTS), none),
                new LinearDrift(Tensor.floats(ELEMENTS, i -> 1), new Autoregression(lags, lags), null, null));
    }
}
