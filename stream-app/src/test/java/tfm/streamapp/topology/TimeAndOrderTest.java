package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.avro.Forecast;
import tfm.avro.Spectrum;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;

/** Stray times, frames without a key, and sensors that report at any time. The baseline forecasts here. */
class TimeAndOrderTest extends OnARig {
    private static final String SETTINGS = "period: 5m\nforecast: {context: 4, horizon: 1}";
    private static final long YEAR = Duration.ofDays(365).toSeconds();

    @BeforeEach
    void define() {
        rig.define(SETTINGS, "a", "b", "c");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 5})
    void aFrameFarAheadCostsNoOtherItsForecastOrItsHistory(int place) {
        for (int row = 0; row < 8; row++) {
            if (row == place) {
                rig.frame(YEAR + 140, "'values':[99,99,99]");
            }
            rig.frame(
                    300L * row + jitter(row),
                    row == 0 || row == 5 ? "'values':[1,2,3]" : "'values':[%d,null,null]".formatted(row));
        }

        assertThat(rig.read(Topic.FORECASTS, Forecast.class).stream()
                        .filter(one -> one.getTime().isBefore(Rig.START.plusSeconds(YEAR))))
                .hasSize(8)
                .allMatch(one -> one.getRevision() == 0 && one.getPoint().get(0).get(2) != 99)
                .element(3)
                .returns(List.of(3f, 2f, 3f), one -> one.getPoint().get(0));
    }

    /** The clock's grid lies half a period off the true one, so jitter would put every two frames in one slot. */
    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void framesFromAnUnsetClockDoNotShiftTheGridForGood(int unset) {
        IntStream.range(0, unset).forEach(row -> rig.frame(-30 * YEAR + 150 + 300L * row, "'values':[9,9,9]"));
        IntStream.range(0, 6).forEach(row -> rig.frame(300L * row + jitter(row), "'values':[1,2,%d]".formatted(row)));
        rig.records(Topic.FORECASTS);

        IntStream.range(6, 12).forEach(row -> rig.frame(300L * row + jitter(row), "'values':[1,2,%d]".formatted(row)));

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .hasSize(6)
                .allSatisfy(one -> assertThat(
                                Duration.between(one.getTime(), one.getTimes().get(0)))
                        .isBetween(Duration.ofSeconds(285), Duration.ofSeconds(315)));
    }

    @Test
    void aBackfillOfAnOutageLeavesTheLiveFrameInTheHistory() {
        rig.frame(0, "'values':[1,1,1]");
        rig.frame(300, "'values':[1,1,1]");
        rig.frame(300 * 40, "'values':[7,8,9]");
        IntStream.range(2, 40).forEach(row -> rig.frame(300L * row, "'values':[2,2,2],'backfill':true"));
        rig.frame(300 * 41, "'values':[5,null,null]");

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .hasSize(4)
                .last()
                .returns(List.of(5f, 8f, 9f), one -> one.getPoint().get(0));
    }

    @Test
    void framesWithoutAKeyWaitForTheOtherPartitionsAndLeaveInOrder() {
        rig.readThrough = Instant.MIN;
        IntStream.of(3, 0, 4, 2, 1).forEach(row -> send(Topic.FRAMES, 300L * row, "'values':[1,2,3]"));
        pass(1);
        assertThat(rig.records(Topic.SPECTRA)).isEmpty();

        rig.readThrough = Instant.MAX;
        pass(1);

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .map(one -> Duration.between(Rig.START, one.getTime()).toMinutes())
                .containsExactly(0L, 5L, 10L, 15L, 20L);
        assertThat(rig.size(Store.HELD)).isZero();
    }

    @Test
    void sensorsThatReportEvenlyOverThePeriodGiveWholeFrames() {
        long now = Duration.between(Rig.START, Rig.NOW).toSeconds();
        for (int reading = 0; reading < 12; reading++) {
            send(
                    Topic.READINGS,
                    now + 100L * reading,
                    "'element':'%c','value':%d".formatted('a' + reading % 3, reading));
            pass(100);
        }

        assertThat(rig.read(Topic.SPECTRA, Spectrum.class).stream().skip(1))
                .hasSize(3)
                .allMatch(frame ->
                        frame.getMissing().isEmpty() && frame.getUpdates().size() == 3);
    }

    @Test
    void aSensorThatHasFallenSilentIsWaitedForOnlyAtFirst() {
        long now = Duration.between(Rig.START, Rig.NOW).toSeconds();
        List<Integer> closedSoon = new ArrayList<>();
        for (int row = 0; row < 4; row++) {
            for (String element : List.of("a", "b")) {
                send(Topic.READINGS, now + 300L * row, "'element':'%s','value':1".formatted(element));
            }
            pass(31);
            closedSoon.add(rig.records(Topic.SPECTRA).size());
            pass(269);
            rig.records(Topic.SPECTRA);
        }

        assertThat(closedSoon).containsExactly(0, 0, 1, 1);
    }

    @Test
    void aReadingFarAheadDoesNotMakeAllSumsTooLate() {
        rig.define(SETTINGS + "\nreadings: {combine: sum, grace: 1s}", "a", "b", "c");
        for (long seconds : List.of(0L, 300L, YEAR, 600L)) {
            send(Topic.READINGS, seconds, "'element':'a','value':1");
            pass(2);
            pass(7200);
        }

        assertThat(rig.records(Topic.REJECTED)).isEmpty();
        assertThat(rig.records(Topic.FORECASTS)).hasSize(4);
    }

    @Test
    void aSensorThatRepeatsItselfKeepsNoFrameOpen() {
        IntStream.range(0, 4).forEach(repeat -> {
            send(Topic.READINGS, 0, "'element':'a','value':1");
            pass(10);
        });

        assertThat(rig.records(Topic.FORECASTS)).hasSize(1);
    }

    @Test
    void aLateReadingJoinsTheSumOfAFrameAfterAnOutage() {
        rig.define(SETTINGS + "\nreadings: {combine: sum, grace: 1s}", "a", "b", "c");
        for (long seconds : List.of(0L, 300L, 30_000L, 30_000L)) {
            send(Topic.READINGS, seconds, "'element':'a','value':5");
            pass(2);
            pass(7200);
        }

        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .map(frame -> frame.getValues().get(0))
                .containsExactly(5f, 5f, 5f, 10f);
    }

    private static int jitter(int row) {
        return row % 2 == 0 ? 4 : -4;
    }

    private void send(Topic topic, long seconds, String fields) {
        rig.send(
                topic,
                null,
                "{'stream':'s','time':'%s',%s}"
                        .formatted(Rig.START.plusSeconds(seconds), fields)
                        .replace('\'', '"')
                        .getBytes(UTF_8));
    }

    private void pass(int seconds) {
        rig.driver.advanceWallClockTime(Duration.ofSeconds(seconds));
    }
}
