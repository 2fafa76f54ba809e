package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.Forecast;
import tfm.avro.Rejection;
import tfm.avro.Spectrum;
import tfm.avro.StreamEntry;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.Store;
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
import tfm.wire.codec.SingleObject;
import tfm.wire.output.OutputFormat;

class ForecastTopologyTest {
    private static final String SETTINGS =
            "period: 1m\nmissingValues: [0]\nforecast: {context: 4, horizon: 2, emitMembers: 3, seasons: []}";

    private Rig rig;
    private SignalStream stream;

    @BeforeEach
    void start(@TempDir Path state) {
        rig = new Rig(state, OutputFormat.AVRO, Drivers.limits(100, 10, 10, Map.of()));
        stream = rig.define(SETTINGS, "a", "b", "c");
    }

    @AfterEach
    void nothingElseCameOut() {
        try (Rig closing = rig) {
            assertThat(closing.records(Topic.REJECTED)).isEmpty();
            assertThat(closing.records(Topic.FORECASTS)).isEmpty();
        }
    }

    @Test
    void theFirstFrameGetsASpectrumAndABaselineForecast() {
        rig.frame(0, "'values':[10,0,30]");

        Spectrum spectrum = rig.read(Topic.SPECTRA, Spectrum.class).get(0);
        assertThat(spectrum.getValues()).containsExactly(10f, 20f, 30f);
        assertThat(spectrum.getMissing()).containsExactly(1);
        assertThat(Floats.array(
                        spectrum.getCoefficients().stream().map(Math::abs).toList()))
                .containsExactly(new float[] {60 / 1.73205f, 20 / 1.41421f, 0}, within(1e-3f));
        Forecast forecast = theForecast();
        assertThat(forecast.getModel()).isEqualTo("baseline");
        assertThat(forecast.getTime()).isEqualTo(Rig.START);
        assertThat(forecast.getTimes()).containsExactly(Rig.START.plusSeconds(60), Rig.START.plusSeconds(120));
        assertThat(forecast.getPoint()).containsExactly(List.of(10f, 20f, 30f), List.of(10f, 20f, 30f));
        assertThat(forecast.getQuantiles()).hasSize(3);
        assertThat(forecast.getMembers()).hasSize(3);
        assertThat(forecast.getSeed()).isBetween(0L, (1L << 53) - 1);
    }

    @Test
    void outputsAreKeyedBySeriesAndStampedByTheWallClock() {
        rig.send("{'stream':'s','series':'x','values':[1,2,3]}");

        for (Topic topic : List.of(Topic.SPECTRA, Topic.FORECASTS)) {
            List<TestRecord<String, byte[]>> records = rig.records(topic);
            assertThat(records)
                    .extracting(TestRecord::key, TestRecord::getRecordTime)
                    .containsExactly(tuple("s/x", Rig.NOW));
            assertThat(SingleObject.decode(records.get(0).value()).toString()).contains(Rig.START.toString());
        }
    }

    @Test
    void valuesByIdSkipAndCountUnknownIds() {
        rig.frame(0, "'values':{'C':3,'z':9,'a':1},'backfill':true");

        assertThat(rig.read(Topic.SPECTRA, Spectrum.class))
                .extracting(Spectrum::getValues, Spectrum::getMissing, Spectrum::getUnknownElements)
                .containsExactly(tuple(List.of(1f, 2f, 3f), List.of(1), 1));
    }

    @Test
    void backfillAndLateFramesCorrectTheHistoryAndGetNoForecast() {
        rig.frame(0, "'values':[1,1,1],'backfill':true");
        rig.frame(121, "'values':[null,2,null],'backfill':true");
        rig.frame(59, "'values':[7,7,null]");
        rig.frame(118, "'values':[null,8,null],'backfill':true");
        rig.frame(-60, "'values':[9,9,9]");
        rig.frame(180, "'values':[null,null,null]");

        assertThat(theForecast().getPoint().get(0)).containsExactly(7f, 8f, 1f);
    }

    @Test
    void seriesKeepTheirOwnHistories() {
        rig.frame(600, "'series':'ab','values':[9,9,9],'backfill':true");
        rig.frame(0, "'series':'a','values':[1,null,null]");

        assertThat(theForecast().getPoint().get(0)).containsExactly(1f, 1f, 1f);
    }

    @Test
    void aNewModelServesTheNextFrameExactlyAsItWouldOnFiles() {
        rig.frame(0, "'values':[1,2,3]");
        assertThat(theForecast().getModel()).isEqualTo("baseline");
        ArrayHistory history = ArrayHistory.of(
                stream.grid(Rig.START),
                new TreeMap<>(Map.of(0L, new float[] {1, 2, 3}, 3L, new float[] {5, Float.NaN, 4})));
        Model model = Untrained.of(stream, history, 1);

        rig.serve(model);
        rig.frame(185, "'values':[5,0,4]");

        Forecast forecast = theForecast();
        Scenarios onFiles =
                model.forecaster().forecast(stream.definition(), new Origin(history, 4), forecast.getSeed());
        assertThat(forecast.getModel()).isEqualTo(model.id());
        assertThat(forecast.getTrainedThrough()).isEqualTo(Instant.EPOCH);
        assertThat(forecast.getMembers())
                .isEqualTo(Floats.list(onFiles.members()).subList(0, 3));
    }

    @Test
    void seasonsAndRecentErrorsAreReadFromTheStoreAsFromAFile() {
        stream = rig.define(
                "period: 1m\nscaling: recent\nforecast: {context: 4, horizon: 2, emitMembers: 3, seasons: [1h]}",
                "a",
                "b",
                "c");
        Noise noise = new Noise(1);
        float[][] frames = IntStream.range(0, 700)
                .mapToObj(t -> Tensor.floats(3, i -> 50 + t % 60 + (t > 620 ? 30 : 1) * noise.next()))
                .toArray(float[][]::new);
        ArrayHistory history = ArrayHistory.of(stream.grid(Rig.START), frames);
        Model model = Untrained.of(stream, history, 1);
        rig.serve(model);

        IntStream.range(0, 700)
                .forEach(
                        t -> rig.frame(60L * t, "'values':" + Arrays.toString(frames[t]) + ",'backfill':" + (t < 699)));

        Forecast forecast = theForecast();
        assertThat(forecast.getMembers())
                .isEqualTo(Floats.list(model.forecaster()
                        .forecast(stream.definition(), new Origin(history, 700), 3, forecast.getSeed())
                        .members()));
    }

    @Test
    void aForecastNamesTheElementWhoseNewestReadingItDoubts() {
        float[][] frames = IntStream.range(0, 60)
                .mapToObj(t -> Tensor.floats(3, i -> 50 + Math.sin(t + i)))
                .toArray(float[][]::new);
        rig.serve(Untrained.of(stream, ArrayHistory.of(stream.grid(Rig.START), frames), 1));
        IntStream.range(0, 60)
                .forEach(t -> rig.frame(60L * t, "'values':" + Arrays.toString(frames[t]) + ",'backfill':true"));

        rig.frame(3600, "'values':[50,9999,50]");
        assertThat(theForecast().getDoubted()).containsExactly("b");
        rig.frame(3660, "'values':[50,9999,50]");
        assertThat(theForecast().getDoubted()).isEmpty();
    }

    @Test
    void aStreamThatLeavesItsSeasonsOpenKeepsTheHistoryOfAnyThatAFitMayChoose() {
        rig.define("period: 1m\nforecast: {}", "a", "b", "c");
        IntStream.range(0, 20)
                .forEach(day -> rig.frame(Duration.ofDays(day).toSeconds(), "'values':[1,2,3],'backfill':true"));

        assertThat(rig.size(Store.FRAMES))
                .as("the 15 days of a daily profile, and a few more")
                .isBetween(16, 19);
    }

    @Test
    void historyThatNoForecastReachesIsDeleted() {
        IntStream.range(0, 300).forEach(minute -> rig.frame(60L * minute, "'values':[1,2,3],'backfill':true"));
        assertThat(rig.size(Store.FRAMES)).isEqualTo(288);

        rig.frame(Duration.ofDays(30).toSeconds(), "'values':[4,5,6]");

        assertThat(theForecast().getPoint().get(0)).containsExactly(4f, 5f, 6f);
        IntStream.of(60, 120)
                .forEach(later ->
                        rig.frame(Duration.ofDays(30).toSeconds() + later, "'values':[4,5,6],'backfill':true"));
        assertThat(rig.size(Store.FRAMES)).isEqualTo(3);
    }

    @Test
    void theHistoryFollowsItsIdsThroughARedefinition() {
        rig.frame(0, "'values':[1,2,3],'backfill':true");
        rig.define(SETTINGS, "c", "a", "new");
        rig.frame(60, "'values':{'new':9}");

        assertThat(theForecast().getPoint().get(0)).containsExactly(3f, 1f, 9f);
    }

    @Test
    void aForgottenElementLosesItsStoredFramesAndThoseThatStillWaited() {
        rig.frame(0, "'values':[10,99,30],'backfill':true");
        rig.forget("b", 2);
        rig.frame(60, "'values':[10,98,30]");
        assertThat(theForecast().getPoint().get(0)).containsExactly(10f, 20f, 30f);

        rig.frame(120, "'values':[10,7,30],'backfill':true");
        rig.forget("a", 3);
        rig.frame(180, "'values':[null,null,30]");

        assertThat(theForecast().getPoint().get(0)).containsExactly(7f, 7f, 30f);
    }

    @Test
    void framesThatWaitedThroughARedefinitionKeepTheirMeaning() {
        rig.queued(1);
        rig.define(SETTINGS, "c", "b", "a", "new");
        rig.frame(0, "'values':[1,2,3]");
        rig.frame(60, "'values':[4,5,6,7]");

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .extracting(forecast -> forecast.getPoint().get(0))
                .containsExactly(List.of(3f, 2f, 1f, 1f), List.of(4f, 5f, 6f, 7f));
    }

    @Test
    void framesThatWereSentToAnEarlierIncarnationAreRejected() {
        rig.queued(1);
        rig.delete();
        rig.define(SETTINGS, "a", "b", "c");
        rig.frame(0, "'values':[1,2,3]");

        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .extracting(Rejection::getReason)
                .containsExactly("unknown-stream");
    }

    @Test
    void aStreamThatIsDeletedAndDefinedAgainStartsClean() {
        rig.frame(600, "'values':[1,2,3],'backfill':true");
        byte[] oldSpectrum = rig.records(Topic.SPECTRA).get(0).value();
        rig.delete();
        rig.define(SETTINGS, "a", "b", "c");
        rig.send(Topic.SPECTRA, "s/default", oldSpectrum);
        rig.frame(0, "'values':[9,null,null]");
        rig.driver.advanceWallClockTime(Duration.ofMinutes(1));

        assertThat(theForecast().getPoint().get(0)).containsExactly(9f, 9f, 9f);
        assertThat(List.of(rig.size(Store.SERIES), rig.size(Store.FRAMES))).containsExactly(1, 1);
    }

    @Test
    void aSilentSeriesIsForgottenAndOneThatSendsIsKept() {
        rig.define("period: 1m\nforecast: {horizon: 1}\nforgetAfter: 1h", "a", "b");
        rig.frame(0, "'series':'silent','values':[1,2]");
        rig.send(
                Topic.READINGS,
                null,
                "{\"stream\":\"s\",\"series\":\"single\",\"element\":\"a\",\"value\":1}".getBytes(UTF_8));
        rig.driver.advanceWallClockTime(Duration.ofMinutes(1));
        rig.driver.advanceWallClockTime(Duration.ofMinutes(40));
        rig.frame(0, "'values':[3,4]");
        assertThat(rig.size(Store.SERIES)).isEqualTo(3);
        assertThat(rig.records(Topic.FORECASTS)).hasSize(3);
        rig.driver.advanceWallClockTime(Duration.ofMinutes(40));
        assertThat(Stream.of(Store.SERIES, Store.FRAMES, Store.OUTLOOKS, Store.GRIDS, Store.DRAFTS)
                        .map(rig::size))
                .containsExactly(1, 1, 1, 0, 0);
    }

    @Test
    void aStreamWithoutAForecastGetsSpectraAlone() {
        rig.delete();
        rig.define("", "a");
        rig.frame(0, "'values':[1]");
        rig.frame(0, "'values':[2]");

        assertThat(rig.records(Topic.SPECTRA)).hasSize(2);
    }

    @Test
    void aDefinitionAnnouncesItsLayout() {
        rig.send(Topic.CATALOG, "chunk/1/2", new byte[] {1});
        rig.send(
                Topic.CATALOG,
                "stream/s",
                SingleObject.encode(new StreamEntry(
                        "s",
                        "1",
                        "{}",
                        List.of("a", "b", "c"),
                        1,
                        SmallStreams.BEGINNING,
                        List.of(),
                        List.of(),
                        List.of(),
                        null)));
        rig.send(Topic.CATALOG, "stream/s", null);
        rig.frame(0, "'values':[1,2,3]");

        assertThat(rig.read(Topic.LAYOUTS, tfm.avro.Layout.class))
                .containsExactly(new tfm.avro.Layout(theForecast().getLayout(), "s", List.of("a", "b", "c"), 1));
    }

    private Forecast theForecast() {
        List<Forecast> forecasts = rig.read(Topic.FORECASTS, Forecast.class);
        assertThat(forecasts).hasSize(1);
        return forecasts.get(0);
    }
}
