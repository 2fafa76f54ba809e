package tfm.streamapp.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.avro.Tally;
import tfm.catalog.client.Topic;

/** Parts of frames and corrections. The baseline forecasts here, so a point forecast is the last readings. */
class CorrectionsTest extends OnARig {
    private static final String SETTINGS =
            "period: 5m\nmin: 0\nforecast: {context: 2, horizon: 2}\nquestions: {high: {elements: [a], above: 100, alert: 0.5}}";

    @BeforeEach
    void define() {
        rig.define(SETTINGS, "a", "b", "c");
    }

    @Test
    void twoGatewaysFillOneFrameAndOnlyANullErases() {
        rig.frame(0, "'values':[1,2,3]");
        rig.frame(300, "'values':{'a':10}");
        rig.frame(301, "'values':{'b':20,'c':30}");
        rig.frame(300, "'values':{'b':null}");

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .extracting(Forecast::getRevision, one -> one.getPoint().get(0))
                .containsExactly(
                        tuple(0, List.of(1f, 2f, 3f)),
                        tuple(0, List.of(10f, 2f, 3f)),
                        tuple(1, List.of(10f, 20f, 30f)),
                        tuple(2, List.of(10f, 2f, 30f)));
    }

    @Test
    void aCorrectionOfTheNewestFrameRevisesItsAnswersItsAlertAndItsScore() {
        rig.frame(0, "'values':[5,5,5]");
        rig.frame(300, "'values':[5,5,5]");
        rig.frame(600, "'values':[905,5,5]");
        rig.frame(600, "'values':{'a':8}");

        assertThat(rig.read(Topic.ANSWERS, Answer.class).subList(2, 4))
                .extracting(Answer::getRevision, one -> one.getPoint().get(0))
                .containsExactly(tuple(0, 905f), tuple(1, 8f));
        assertThat(rig.read(Topic.ALERTS, Alert.class))
                .extracting(Alert::getFiring, Alert::getReason)
                .containsExactly(tuple(true, null), tuple(false, "probability-fell"));
        assertThat(rig.read(Topic.SCORES, Score.class).subList(1, 3))
                .extracting(
                        Score::getRevision,
                        one -> one.getSteps().stream().map(StepScore::getMae).toList())
                .containsExactly(tuple(0, List.of(300.0, 300.0)), tuple(1, List.of(1.0, 1.0)));
    }

    @Test
    void aRepeatThatChangesNothingAndACorrectionOfAnOlderFrameGetNoForecast() {
        rig.frame(0, "'values':[1,2,3]");
        rig.frame(300, "'values':[4,5,null]");
        rig.frame(300, "'values':[4,5,null]");
        rig.frame(0, "'values':{'c':9}");
        rig.frame(600, "'values':[6,7,null]");

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .extracting(Forecast::getRevision, one -> one.getPoint().get(0).get(2))
                .containsExactly(tuple(0, 3f), tuple(0, 3f), tuple(0, 9f));
    }

    @Test
    void underEveryOnlyAFrameThatWasForecastIsRevised() {
        rig.define("period: 5m\nforecast: {horizon: 1, every: 1h}", "a", "b", "c");

        IntStream.of(0, 0, 300, 300)
                .forEach(seconds -> rig.frame(
                        seconds,
                        "'values':[1,2,%d]".formatted(rig.records(Topic.SPECTRA).size() + seconds)));

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .extracting(Forecast::getTime, Forecast::getRevision)
                .containsExactly(tuple(Rig.START, 0), tuple(Rig.START, 1));
    }

    @Test
    void lateReplacedAndOutOfBoundsReadingsAreCounted() {
        rig.frame(0, "'values':[1,-2,null]");
        rig.frame(600, "'values':[1,2,3]");
        rig.frame(300, "'values':[1,2,null]");
        rig.frame(600, "'values':[7,2,3]");
        rig.frame(0, "'values':{'c':-1}");

        assertThat(Stream.of("late", "replaced", "out.of.bounds")
                        .map(kind -> rig.meters
                                .get("tfm.readings." + kind)
                                .tag("stream", "s")
                                .counter()
                                .count()))
                .containsExactly(3.0, 1.0, 2.0);
        assertThat(rig.read(Topic.TALLIES, Tally.class).stream()
                        .collect(Collectors.toMap(Tally::getKind, Tally::getCount, (earlier, later) -> later)))
                .isEqualTo(
                        Map.of("tfm.readings.late", 3L, "tfm.readings.replaced", 1L, "tfm.readings.out.of.bounds", 2L));
    }

    @Test
    void whatWasOnlyAssumedYieldsToTheReadings() {
        rig.define("period: 5m\nassume: counts\nforecast: {horizon: 1}", "a", "b", "c");

        rig.frame(0, "'values':[0,2,3]");
        rig.frame(300, "'values':[-4.5,2,3]");

        List<Forecast> forecasts = rig.read(Topic.FORECASTS, Forecast.class);
        assertThat(forecasts.get(0).getQuantiles().stream().flatMap(level -> level.get(0).stream()))
                .allMatch(value -> value >= 0 && value % 1 == 0);
        assertThat(forecasts.get(1).getPoint().get(0)).containsExactly(-4.5f, 2f, 3f);
    }

    @Test
    void aForecastNamesTheCovariatesThatItLacks() {
        rig.define("period: 5m\nforecast: {horizon: 1}\ncovariates: [rain]", "a", "b", "c");

        rig.frame(0, "'values':[1,2,3]");

        assertThat(rig.read(Topic.FORECASTS, Forecast.class).get(0).getMissingCovariates())
                .containsExactly("rain");
    }
}
