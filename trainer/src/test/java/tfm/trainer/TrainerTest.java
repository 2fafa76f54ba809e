package tfm.trainer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.Test;
import tfm.avro.RefitOutcome;
import tfm.avro.RefitVerdict;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.TopicGroup;
import tfm.catalog.report.ModelSummary;
import tfm.core.model.Model;
import tfm.core.tensor.Tensor;

class TrainerTest {
    private static final String FORECAST =
            "period: 5m\nforecast: {context: 6, horizon: 3}\nflow: {training: {width: 8, batch: 16, iterations: 10}}\n";
    private static final String GENERATE =
            "generate: {}\nflow: {training: {width: 8, iterations: 40, learningRate: %s}}\n";
    private static final String ON_REQUEST = "refit: {minFrames: 100000}\n";

    private final Rig rig = new Rig();

    @Test
    void aRefitOnNoiseIsRejectedAndListedAndTheGoodModelStays() {
        CatalogStream stream = define("s", FORECAST + ON_REQUEST, 2000);
        String good = rig.refit(stream).getModel();
        float[][] frames = Rig.frames(1, 2200);
        Random random = new Random(1);
        IntStream.range(0, 1980)
                .forEach(row ->
                        frames[row] = Tensor.floats(SmallStreams.SENSORS, i -> 80 + 20 * random.nextGaussian()));
        rig.send(stream, frames);

        String bad = rig.refit(stream).getModel();

        List<ModelSummary> models = ModelSummary.list(rig.catalog(), stream);
        assertThat(models)
                .map(model -> model.id() + " " + model.verdict() + " " + model.active())
                .containsExactly(bad + " rejected false", good + " accepted true");
        assertThat(models.get(0).scores().get("crps"))
                .isGreaterThan(models.get(0).rivalScores().get("crps"));
    }

    @Test
    void aRefitIsJudgedAgainstAModelThatWasPublishedMeanwhileAlsoUnderAPinnedBaseline() {
        CatalogStream stream = define("s", FORECAST + ON_REQUEST, 300);
        new CatalogWriter(rig.cluster, rig.catalog()).pin(stream, "baseline");
        rig.request(stream);

        Model published = SmallStreams.publish(rig.cluster, stream, 1, true);
        rig.poll();
        rig.finishFit();

        assertThat(rig.outcomes(stream))
                .singleElement()
                .extracting(RefitOutcome::getMessage)
                .asString()
                .contains("for " + published.id(), "baseline is pinned");
    }

    @Test
    void aFitThatDivergesIsReportedAndHoldsUpNoOther() {
        CatalogStream sound = define("sound", GENERATE.formatted("0.002") + ON_REQUEST, 200);
        String serving = rig.refit(define("broken", GENERATE.formatted("0.002") + ON_REQUEST, 200))
                .getModel();
        CatalogStream broken = define("broken", GENERATE.formatted("1e30") + ON_REQUEST, 0);

        rig.request(broken);
        rig.request(sound);
        rig.finishFit();
        rig.finishFit();

        assertThat(rig.status(sound).lastRefit().verdict()).isEqualTo("accepted");
        assertThat(rig.status(broken).model()).isEqualTo(serving);
        assertThat(rig.status(broken).lastRefit().verdict()).isEqualTo("failed");
        assertThat(rig.status(broken).lastRefit().message()).contains("learningRate");
    }

    @Test
    void aScheduledFitWaitsForAnotherStreamsFirstForecaster() {
        CatalogStream samples = define("a-generator", GENERATE.formatted(0.001), 2000);
        CatalogStream forecasts = define("b-forecaster", FORECAST, 2000);
        rig.poll();
        rig.finishFit();

        assertThat(rig.outcomes(forecasts)).singleElement().returns(true, RefitOutcome::getLinearOnly);
        assertThat(rig.outcomes(samples)).isEmpty();
    }

    @Test
    void anEndlessFitHoldsUpNoFirstModelAndItsStreamComesBackCleanAfterADelete() {
        CatalogStream gone = define("gone", FORECAST + ON_REQUEST, 200);
        rig.request(gone);

        CatalogStream beside = define("beside", FORECAST, 2000);
        rig.poll();
        rig.finishFit();
        assertThat(rig.outcomes(beside)).singleElement().returns(true, RefitOutcome::getLinearOnly);
        assertThat(rig.status(gone).fittingSince()).isNotNull();

        List.of("beside", "gone").forEach(new CatalogWriter(rig.cluster, rig.catalog())::delete);
        CatalogStream again = define("gone", FORECAST + ON_REQUEST, 0);
        assertThat(rig.refit(again).getMessage()).contains("the longest has 0");
        assertThat(rig.catalog().snapshot().models(again)).isEmpty();
    }

    @Test
    void aMatchIsSkippedUntilItsTargetIsDefined() {
        CatalogStream stream =
                define("s", "match: {to: t}\nflow: {training: {width: 8, iterations: 10}}\n" + ON_REQUEST, 200);
        assertThat(rig.refit(stream).getMessage()).contains("t is not defined yet");

        define("t", "", 200);

        assertThat(rig.refit(stream).getVerdict()).isEqualTo(RefitVerdict.accepted);
    }

    @Test
    void aRefitOfAllTasksAlsoClosesTheOpenFramesOfItsMatchsTarget() {
        define("t", "", 200);
        CatalogStream stream = define("s", GENERATE.formatted("0.002") + "match: {to: t}\n" + ON_REQUEST, 200);
        rig.kafka.append("tfm.assembly", "t/a", new byte[1]);

        rig.request(stream);

        assertThat(rig.kafka.records("tfm.assembly").stream().skip(1).map(record -> record.key()))
                .containsExactly("s", "t");
    }

    @Test
    void aRequestOutlivesItsTrainerButFailsOnceItHasKilledThree() {
        CatalogStream stream = define("s", FORECAST + ON_REQUEST, 200);
        rig.request(stream);
        for (int death = 0; death < 3; death++) {
            assertThat(rig.outcomes(stream)).isEmpty();
            rig.restart();
            rig.poll();
        }

        assertThat(rig.outcomes(stream))
                .singleElement()
                .extracting(RefitOutcome::getMessage)
                .asString()
                .contains("died 3 times");
        assertThat(rig.cluster.lag(new TopicGroup("tfm.refits", "tfm.trainer"))).isZero();
    }

    @Test
    void anOrderlyStopOrALostPartitionEndsTheFitWithoutAnOutcome() {
        CatalogStream stream = define("s", FORECAST + ON_REQUEST, 200);
        rig.request(stream);
        rig.stop();
        assertThat(rig.status(stream).fittingSince()).isNull();

        rig.restart();
        rig.poll();
        assertThat(rig.status(stream).fittingSince()).isNotNull();
        rig.kafka.revoke("tfm.trainer");
        rig.poll();

        assertThat(rig.status(stream).fittingSince()).isNull();
        assertThat(rig.outcomes(stream)).isEmpty();
    }

    @Test
    void aRequestWhoseFramesAreNeverProjectedFailsAfterTwoMinutes() {
        CatalogStream stream = define("s", FORECAST + ON_REQUEST, 200);
        rig.kafka.append("tfm.frames", "s", new byte[1]);
        rig.request(stream);
        assertThat(rig.outcomes(stream)).isEmpty();

        rig.kafka.advance(Duration.ofMinutes(2));
        rig.poll();

        assertThat(rig.outcomes(stream).get(0).getMessage()).contains("is a stream-app running");
    }

    @Test
    void aModelThatTheCatalogRefusesIsAFailedFitAndJunkStopsNothing() {
        CatalogStream stream = define("s", GENERATE.formatted("0.002") + ON_REQUEST, 200);
        List.of("tfm.spectra", "tfm.refits", "tfm.scores")
                .forEach(topic -> rig.kafka.append(topic, "s/a", new byte[] {9}));
        rig.kafka.beforeWrite(record -> {
            if (record.key().startsWith("chunk/")) {
                throw new RecordTooLargeException("too large");
            }
        });

        assertThat(rig.refit(stream))
                .returns(RefitVerdict.failed, RefitOutcome::getVerdict)
                .returns(200, RefitOutcome::getFrames)
                .returns("the catalog does not take the model: too large", RefitOutcome::getMessage);
    }

    @Test
    void aSeriesPastTheLimitIsNotLearnedFrom() {
        CatalogStream stream = define("s", GENERATE.formatted("0.002") + ON_REQUEST, 100);
        rig.send(stream, "b", Rig.frames(2, 100));
        rig.send(stream, "rejected", Rig.frames(3, 70));
        assertThat(rig.refit(stream).getFrames()).isEqualTo(200);
    }

    @Test
    void aRequestForAStreamThatCannotBeLoadedFailsWithTheCause() {
        CatalogStream stream = define("s", FORECAST + ON_REQUEST, 200);
        rig.kafka.records("tfm.catalog").stream()
                .filter(record -> record.key().startsWith("chunk/"))
                .forEach(chunk -> rig.kafka.append("tfm.catalog", chunk.key(), null));
        rig.restart();
        rig.request(stream);
        assertThat(rig.outcomes(stream).get(0).getMessage()).contains("the trainer cannot load the stream");
    }

    @Test
    void anEditThatChangesNoFrameLetsTheRunningFitGoOn() {
        CatalogStream stream = define("s", FORECAST + ON_REQUEST, 200);
        rig.request(stream);
        String since = rig.status(stream).fittingSince();

        CatalogStream edited = define("s", FORECAST + ON_REQUEST + "description: Roads\n", 0);
        rig.poll();

        assertThat(rig.status(edited).fittingSince()).isNotNull().isEqualTo(since);
        rig.finishFit();
        assertThat(rig.outcomes(edited)).singleElement().returns(200, RefitOutcome::getFrames);
    }

    @Test
    void anEditOfWhatCountsAsAReadingRereadsTheFramesAndRestartsOnlyItsOwnFit() {
        CatalogStream other = define("other", FORECAST + ON_REQUEST, 200);
        define("s", FORECAST + ON_REQUEST, 300);
        rig.request(other);
        String since = rig.status(other).fittingSince();

        CatalogStream edited = define("s", FORECAST + ON_REQUEST + "min: 0\n", 0);
        rig.poll();

        assertThat(rig.status(other).fittingSince()).isNotNull().isEqualTo(since);
        rig.finishFit();
        assertThat(rig.refit(edited).getFrames()).isEqualTo(300);
    }

    private CatalogStream define(String name, String settings, int frames) {
        CatalogStream stream = SmallStreams.define(rig.cluster, name, settings);
        rig.send(stream, Rig.frames(1, frames));
        return stream;
    }
}
