package tfm.streamapp.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.avro.Forecast;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.catalog.client.Topic;
import tfm.core.flow.Noise;
import tfm.core.forecast.Scenarios;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.streamapp.Drivers;
import tfm.wire.codec.Floats;
import tfm.wire.output.OutputFormat;

/** A fitted model's live forecasts share their work and draw no members. Neither may show in what comes out. */
class FittedServingTest {
    private static final int FRAMES = 560;
    private static final int LIVE_FROM = 420;

    private Rig rig;
    private SignalStream stream;
    private float[][] frames;

    @BeforeEach
    void start(@TempDir Path state) {
        rig = new Rig(state, OutputFormat.AVRO, Drivers.limits(100, 10, 10, Map.of()));
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void eachForecastIsThatOnFilesThroughCorrectionsAndAChangeOfModel() {
        define("", 50);
        Model model = Untrained.of(stream, history(), 1);
        rig.serve(model);
        for (int row = LIVE_FROM; row < FRAMES; row++) {
            if (row == 470 || row == 490) {
                // They are the truth of some earlier forecasts, and the input of others.
                for (int late = row - 60; late < row - 10; late++) {
                    frames[late] = new float[] {frames[late][0] + 7 * (late % 3), frames[late][1], frames[late][2]};
                    send(late, true);
                }
            } else if (row == 520) {
                model = Untrained.of(stream, history(), 2);
                rig.serve(model);
            }
            send(row, false);
            rig.drain();
            Forecast live = rig.read(Topic.FORECASTS, Forecast.class).get(0);
            assertThat(live.getQuantiles())
                    .as("row %d", row)
                    .isEqualTo(Floats.list(onFiles(model, row, 2).quantiles(live.getLevels())));
        }
    }

    /** The second has mostly zeros and ones. */
    @ParameterizedTest
    @ValueSource(strings = {"", "counts: true"})
    void scoresAreThoseOfALargeEnsembleAndOfThePublishedBand(String settings) {
        define(settings, 0.3);
        Model model = Untrained.of(stream, history(), 1);
        rig.serve(model);
        int last = LIVE_FROM + 30;
        IntStream.rangeClosed(LIVE_FROM, last).forEach(row -> send(row, false));
        rig.drain();
        List<Forecast> forecasts = rig.read(Topic.FORECASTS, Forecast.class);
        List<Score> scores = rig.read(Topic.SCORES, Score.class);

        double live = 0;
        double expected = 0;
        for (int row = LIVE_FROM + 1; row <= last; row++) {
            StepScore first = scores.get(row - LIVE_FROM - 1).getSteps().get(0);
            List<List<List<Float>>> band = forecasts.get(row - LIVE_FROM - 1).getQuantiles();
            float[] truth = frames[row];
            assertThat(3 * first.getCoverage())
                    .isEqualTo(IntStream.range(0, 3)
                            .filter(i -> band.get(0).get(0).get(i) <= truth[i]
                                    && truth[i] <= band.get(2).get(0).get(i))
                            .count());
            live += first.getCrps();
            expected += crps(onFiles(model, row - 1, 300).members(), truth);
        }
        assertThat(live).isCloseTo(expected, withinPercentage(3));
    }

    private void define(String settings, double level) {
        stream =
                rig.define("period: 1m\nforecast: {context: 4, horizon: 2, seasons: [1h]}\n" + settings, "a", "b", "c");
        Noise noise = new Noise(1);
        frames = IntStream.range(0, FRAMES)
                .mapToObj(row -> Tensor.floats(3, i -> level + (1 + row / 40 % 2) * noise.next()))
                .toArray(float[][]::new);
        Arrays.stream(frames).forEach(stream.definition().kind()::bound);
        IntStream.range(0, LIVE_FROM).forEach(row -> send(row, true));
    }

    private void send(int row, boolean backfill) {
        rig.frame(60L * row, "'values':" + Arrays.toString(frames[row]) + ",'backfill':" + backfill);
    }

    private ArrayHistory history() {
        return ArrayHistory.of(stream.grid(Rig.START), frames);
    }

    private Scenarios onFiles(Model model, int newest, int members) {
        return model.forecaster().forecast(stream.definition(), new Origin(history(), newest + 1), members, 1);
    }

    /** Of the first step, by its definition over all pairs of members. */
    private static double crps(float[][][] members, float[] truth) {
        double sum = 0;
        for (int value = 0; value < truth.length; value++) {
            for (float[][] one : members) {
                sum += Math.abs(one[0][value] - truth[value]);
                for (float[][] other : members) {
                    sum -= Math.abs(one[0][value] - other[0][value]) / (2.0 * (members.length - 1));
                }
            }
        }
        return sum / members.length / truth.length;
    }
}
