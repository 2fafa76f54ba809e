package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tfm.avro.Forecast;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.core.flow.Noise;
import tfm.wire.codec.SingleObject;
import tfm.wire.output.PlainJson;

class ScoresTest extends OnARig {
    private static final String SETTINGS =
            "period: 1m\nforecast: {context: 4, horizon: 3, members: 19, emitMembers: 19}";

    @BeforeEach
    void define() {
        rig.define(SETTINGS, "a", "b", "c");
    }

    @AfterEach
    void nothingElseCameOut() {
        assertThat(rig.records(Topic.REJECTED)).isEmpty();
        assertThat(rig.records(Topic.SCORES)).isEmpty();
    }

    @Test
    void aFrameScoresEachEarlierForecastOfItAsItsRecordWouldBe() {
        IntStream.range(0, 4).forEach(minute -> frame(minute, 10 + minute + ",20,30"));
        rig.records(Topic.SCORES);

        frame(4, "15,null,31");

        List<Forecast> forecasts = rig.read(Topic.FORECASTS, Forecast.class);
        List<TestRecord<String, byte[]>> records = rig.records(Topic.SCORES);
        Score score = SingleObject.decode(records.get(0).value(), Score.class);
        assertThat(records).extracting(TestRecord::key).containsExactly("s/default");
        assertThat(score.getTime()).isEqualTo(Rig.START.plusSeconds(240));
        assertThat(score.getSteps())
                .extracting(StepScore::getStep, StepScore::getModel, StepScore::getMae)
                .containsExactly(tuple(1, "baseline", 1.5), tuple(2, "baseline", 2.0), tuple(3, "baseline", 2.5));
        for (StepScore step : score.getSteps()) {
            Forecast forecast = forecasts.get(4 - step.getStep());
            assertThat(step.getCrps())
                    .isCloseTo(
                            (crps(forecast, step.getStep(), 0, 15) + crps(forecast, step.getStep(), 2, 31)) / 2,
                            within(1e-6));
        }
        assertThat(new String(PlainJson.encode(score), UTF_8))
                .contains("\"steps\":[{\"step\":1,\"model\":\"baseline\",\"mae\":1.5,");
    }

    @Test
    void aSensorThatJumpsIsTheSuspectOfAnAnomalousFrame() {
        Noise noise = new Noise(1);
        IntStream.range(0, 31)
                .forEach(minute ->
                        frame(minute, noise.next() + "," + (minute == 30 ? 80 : noise.next()) + "," + noise.next()));

        List<Score> scores = rig.read(Topic.SCORES, Score.class);

        assertThat(scores).hasSize(30);
        assertThat(scores.subList(10, 29)).allMatch(score -> score.getAnomaly() >= 0 && score.getAnomaly() < 0.5);
        assertThat(scores.get(29).getAnomaly()).isBetween(0.99, 1.0);
        assertThat(scores.get(29).getSuspects()).startsWith("b");
        assertThat(rig.size(Store.OUTLOOKS)).isEqualTo(2 + 3 + 4);
    }

    @Test
    void firstEmptyRepeatedBackfillAndUnforecastFramesGetNoScore() {
        frame(0, "1,2,3");
        frame(1, "null,null,null");
        frame(1, "null,null,null");
        rig.frame(120, "'values':[1,2,3],'backfill':true");
        frame(7, "1,2,3");

        assertThat(rig.records(Topic.FORECASTS)).hasSize(3);
    }

    @Test
    void afterAGapOnlyTheStepsThatSpanItAreScored() {
        frame(0, "1,2,3");
        frame(3, "1,2,3");

        assertThat(rig.read(Topic.SCORES, Score.class))
                .flatExtracting(Score::getSteps)
                .extracting(StepScore::getStep)
                .containsExactly(3);
    }

    @Test
    void forecastsOfOtherElementsAreNotScoredAndThoseOfADeletedStreamAreSwept() {
        frame(0, "1,2,3");
        rig.define(SETTINGS, "c", "b", "a");
        frame(1, "3,2,1");

        rig.delete();
        rig.driver.advanceWallClockTime(Duration.ofMinutes(1));

        assertThat(rig.size(Store.OUTLOOKS)).isZero();
    }

    private void frame(int minute, String values) {
        rig.frame(60L * minute, "'values':[" + values + "]");
    }

    /** By its definition, over all pairs of members. */
    private static double crps(Forecast forecast, int step, int value, double truth) {
        double[] members = forecast.getMembers().stream()
                .mapToDouble(member -> member.get(step - 1).get(value))
                .toArray();
        double pairs = Arrays.stream(members)
                .flatMap(one -> Arrays.stream(members).map(other -> Math.abs(one - other)))
                .sum();
        return Arrays.stream(members).map(member -> Math.abs(member - truth)).sum() / 19 - pairs / (2 * 19 * 18);
    }
}
