package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.avro.Flush;
import tfm.avro.Forecast;
import tfm.avro.ForecastRow;
import tfm.avro.Rejection;
import tfm.avro.Spectrum;
import tfm.catalog.client.Store;
import tfm.catalog.client.Topic;
import tfm.streamapp.Drivers;
import tfm.wire.codec.SingleObject;
import tfm.wire.output.OutputFormat;

class ReadingsTest {
    private Rig rig;

    @BeforeEach
    void start(@TempDir Path state) {
        rig = new Rig(state, OutputFormat.AVRO, Drivers.limits(100, 10, 10, Map.of()));
        rig.define("period: 5m\nforecast: {horizon: 2, rows: true}\nreadings: {grace: 10s}", "a", "b", "c");
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void jitteredReadingsInAnyOrderBecomeFramesInTheOrderOfTime() {
        reading(7, "b", 2);
        reading(303, "c", 6);
        reading(291, "a", 4);
        reading(300, "B", 5);
        assertThat(rig.records(Topic.SPECTRA))
                .as("the later frame waits for the earlier")
                .isEmpty();
        reading(-9, "c", 3);
        reading(4, "a", 1);
        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(Spectrum::getTime, Spectrum::getValues)
                .containsExactly(
                        tuple(Rig.START, List.of(1f, 2f, 3f)), tuple(Rig.START.plusSeconds(300), List.of(4f, 5f, 6f)));
        assertThat(rig.records(Topic.FORECASTS)).hasSize(2);
        assertThat(rig.records(Topic.REJECTED)).isEmpty();
    }

    @Test
    void theGraceRunsWithoutInputAndLeavesSilentSensorsMissing() {
        reading(0, "a", 1);
        pass(9);
        assertThat(rig.records(Topic.SPECTRA)).isEmpty();
        pass(1);
        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(Spectrum::getMissing)
                .containsExactly(List.of(1, 2));
        assertThat(rig.records(Topic.FORECASTS)).hasSize(1);
    }

    @Test
    void aBacklogInAnotherPartitionKeepsTheFrameOpen() {
        rig.readThrough = Rig.NOW;
        reading(0, "a", 1);
        pass(600);
        assertThat(rig.records(Topic.SPECTRA)).isEmpty();
        reading(0, "b", 2);
        rig.readThrough = Instant.MAX;
        pass(1);
        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(Spectrum::getMissing)
                .containsExactly(List.of(2));
    }

    /** After two hours the closed frame is forgotten, and only the history has its other readings. */
    @ParameterizedTest
    @ValueSource(ints = {1, 7200})
    void aLateReadingMergesIntoTheHistoryAndRevisesTheForecast(int seconds) {
        reading(0, "a", 10);
        reading(0, "b", 20);
        pass(10);
        pass(seconds);
        reading(0, "c", 70);
        pass(10);
        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .extracting(Forecast::getRevision, one -> one.getPoint().get(0))
                .containsExactly(tuple(0, List.of(10f, 20f, 20f)), tuple(1, List.of(10f, 20f, 70f)));
        rig.frame(300, "'values':[null,21,null]");
        assertThat(rig.read(Topic.FORECASTS, Forecast.class).get(0).getPoint().get(0))
                .containsExactly(10f, 21f, 70f);
    }

    @Test
    void aSensorThatSaysItHasNoValueIsNotWaitedFor() {
        reading(0, "a", 1);
        reading(0, "b", null);
        reading(0, "c", 3);
        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(Spectrum::getMissing)
                .containsExactly(List.of(1));
    }

    @Test
    void aFlushClosesAllButALiveNewestFrame() {
        IntStream.range(0, 3).forEach(slot -> reading(300 * slot, "a", slot));
        rig.send(Topic.ASSEMBLY, "s", SingleObject.encode(new Flush("s")));
        assertThat(rig.records(Topic.SPECTRA)).hasSize(2);
    }

    @Test
    void anOpenFrameFollowsItsIdsThroughARedefinitionAndEndsWithItsStream() {
        reading(0, "c", 3);
        rig.define("period: 5m\nforecast: {}", "c", "d");
        reading(0, "d", 4);
        reading(300, "d", 5);
        rig.delete();
        pass(60);
        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(Spectrum::getValues)
                .containsExactly(List.of(3f, 4f));
        assertThat(rig.size(Store.DRAFTS) + rig.size(Store.GRIDS)).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
      'element':'x','value':1             | unknown-elements
      'element':'a','value':1,'channel':1 | wrong-length
      'element':'a','valeu':1             | malformed
      'element':'a','value':{'float':1}   | malformed
      """)
    void aBadReadingIsRejected(String fields, String reason) {
        send(fields);
        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .extracting(Rejection::getTopic, Rejection::getReason)
                .containsExactly(tuple("t.readings", reason));
    }

    @Test
    void aForecastAlsoComesAsARowForEachStepAndElement() {
        rig.frame(0, "'values':[1,2,3]");
        rig.frame(300, "'values':[2,4,9]");
        Forecast forecast = rig.read(Topic.FORECASTS, Forecast.class).get(1);
        assertThat(rig.read(Topic.FORECAST_ROWS, ForecastRow.class))
                .hasSize(2 * 2 * 3)
                .last()
                .isEqualTo(new ForecastRow(
                        "s",
                        "default",
                        "c",
                        0,
                        Rig.START.plusSeconds(300),
                        Rig.START.plusSeconds(900),
                        2,
                        "baseline",
                        9f,
                        forecast.getQuantiles().get(0).get(1).get(2),
                        forecast.getQuantiles().get(2).get(1).get(2)));
    }

    @Test
    void eventsCountForThePeriodInWhichTheyHappenAndItsFrameWaitsForItsEnd() {
        rig.define("period: 5m\nreadings: {grace: 10s, combine: sum, events: true}", "a", "b", "c");
        long now = Duration.between(Rig.START, Rig.NOW).toSeconds();
        reading(now - 250, "a", 1);
        reading(now - 1, "a", 1);
        reading(now, "b", 5);
        pass(11);
        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .as("the present period goes on")
                .extracting(Spectrum::getTime, Spectrum::getValues)
                .containsExactly(tuple(Rig.START.plusSeconds(now - 300), List.of(2f, 0f, 0f)));
        reading(now + 200, "b", 2);
        pass(300);

        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(Spectrum::getTime, Spectrum::getValues)
                .containsExactly(tuple(Rig.START.plusSeconds(now), List.of(0f, 7f, 0f)));
    }

    @ParameterizedTest
    @CsvSource({"sum, 12, 18", "mean, 4, 4.5"})
    void theGatesOfAStationAreCombinedAndALateOneJoinsThemUntilTheSumIsGone(String combine, float first, float later) {
        rig.define("period: 5m\nmissingValues: [-1]\nreadings: {grace: 10s, combine: " + combine + "}", "a", "b", "c");
        List.of("a", "b", "c").forEach(station -> reading(0, station, 3));
        Stream.of(4, null, -1, 5).forEach(gate -> reading(2, "a", gate));
        assertThat(rig.records(Topic.SPECTRA)).as("another gate may come").isEmpty();
        pass(10);
        reading(1, "a", 6);
        pass(1);
        pass(3700);
        reading(1, "a", 1);
        pass(20);

        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(Spectrum::getValues)
                .containsExactly(List.of(first, 3f, 3f), List.of(later, 3f, 3f));
        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .extracting(Rejection::getReason)
                .containsExactly("too-late");
    }

    private void reading(long seconds, String element, Integer value) {
        send("'time':'" + Rig.START.plusSeconds(seconds) + "','element':'" + element + "','value':" + value);
    }

    private void send(String fields) {
        rig.send(
                Topic.READINGS,
                null,
                ("{'stream':'s'," + fields + "}").replace('\'', '"').getBytes(UTF_8));
    }

    private void pass(int seconds) {
        rig.driver.advanceWallClockTime(Duration.ofSeconds(seconds));
    }
}
