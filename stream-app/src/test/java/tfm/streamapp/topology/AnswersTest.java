package tfm.streamapp.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.avro.Forecast;
import tfm.avro.Rejection;
import tfm.catalog.client.Topic;
import tfm.streamapp.Drivers;
import tfm.wire.output.OutputFormat;

/** The baseline forecasts here, so a value stays where it is, with the spread that it has lately had. */
class AnswersTest {

    private static final String JAM =
            "period: 5m\nforecast: {context: 2, horizon: 1, members: 4}\nquestions: {total: {combine: sum}, jam: {elements: [a], steps: min, below: 40, alert: 0.8}}";

    @TempDir
    Path state;

    private Rig rig;

    @BeforeEach
    void start() {
        rig = new Rig(state, OutputFormat.AVRO, Drivers.limits(100, 10, 10, Map.of()));
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void eachForecastAnswersEveryQuestionAndKeepsItsOwnNumberOfMembers() {
        rig.define(JAM.replace("members: 4", "members: 4, emitMembers: 4"), "a", "b");
        frames(30, 30);

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .hasSize(2)
                .allMatch(one -> one.getMembers().size() == 4);
        assertThat(rig.read(Topic.ANSWERS, Answer.class).subList(2, 4))
                .extracting(
                        Answer::getQuestion,
                        Answer::getTime,
                        Answer::getTimes,
                        Answer::getPoint,
                        Answer::getProbability)
                .containsExactly(
                        tuple(
                                "total",
                                Rig.START.plusSeconds(300),
                                List.of(Rig.START.plusSeconds(600)),
                                List.of(130f),
                                null),
                        tuple(
                                "jam",
                                Rig.START.plusSeconds(300),
                                List.of(Rig.START.plusSeconds(600)),
                                List.of(30f),
                                List.of(1f)));
    }

    @Test
    void anAlertFiresOnceDoesNotFlapAtItsThresholdAndClearsOnce() {
        rig.define(JAM, "a", "b");
        frames(60, 60, 20, 20, 20, 20, 39, 39, 39, 39, 39, 38, 39, 38, 60, 60, 60);

        assertThat(rig.read(Topic.ANSWERS, Answer.class).stream()
                        .filter(answer -> answer.getProbability() != null)
                        .map(answer -> answer.getProbability().get(0) >= 0.8 ? "+" : "-")
                        .collect(Collectors.joining()))
                .as("it passes 0.8 several times")
                .matches("-+\\++-+\\++.*-");
        assertThat(rig.read(Topic.ALERTS, Alert.class))
                .extracting(Alert::getQuestion, Alert::getFiring)
                .containsExactly(tuple("jam", true), tuple("jam", false));
    }

    @Test
    void anAlertThatIsNoLongerDefinedClears() {
        rig.define(JAM, "a", "b");
        frames(20);
        rig.define("period: 5m\nforecast: {context: 2, horizon: 1}", "a", "b");
        rig.frame(300, "'values':[20,100]");

        assertThat(rig.read(Topic.ALERTS, Alert.class))
                .extracting(Alert::getFiring)
                .containsExactly(true, false);
    }

    @Test
    void everyFollowsTheLocalClockAndALostFrameCostsNoForecast() {
        rig.define("period: 1h\nzone: Europe/Berlin\nforecast: {horizon: 2, every: 1d}", "a", "b");
        IntStream.range(0, 72)
                .filter(hour -> hour != 46)
                .forEach(hour -> rig.frame(3600L * hour + hour % 3 - 1, "'values':[1," + hour + "]"));

        assertThat(rig.read(Topic.FORECASTS, Forecast.class))
                .extracting(one -> one.getPoint().get(0).get(1))
                .containsExactly(22f, 47f, 70f);
        assertThat(rig.records(Topic.SCORES)).hasSize(5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'stream':'s','time':'2030-01-01','values':{'rain':1,'works:a':null} |
            'stream':'t','time':'2030-01-01','values':{'rain':1}    | unknown-stream
            'stream':'s','time':'2030-01-01','values':{'snow':1}    | unknown-covariate
            'stream':'s','time':'2030-01-01','values':{'works:z':1} | unknown-covariate
            'stream':'s','time':1710349501,'values':{'rain':1}      | bad-time
            'stream':'s','time':'soon','values':{'rain':1}          | bad-time
            'stream':'s','values':{'rain':1}                        | malformed
            'stream':'s','time':'2030-01-01','values':[1]           | malformed
            'stream':'s','time':'2030-01-01','values':{}            | malformed
            'stream':'s','time':'2030-01-01','values':{'rain':'no'} | malformed
            'stream':'s','time':'2030-01-01','values':{'rain':[1,2]} | malformed
            """)
    void aBadRecordOfCovariatesIsRejected(String fields, String reason) {
        rig.define("period: 1h\nforecast: {}\ncovariates: [rain, {name: works, perElement: true}]", "a", "b");
        rig.send(Topic.COVARIATES, null, ("{" + fields + "}").replace('\'', '"').getBytes(UTF_8));

        assertThat(rig.read(Topic.REJECTED, Rejection.class))
                .extracting(Rejection::getReason)
                .isEqualTo(Stream.ofNullable(reason).toList());
    }

    private void frames(int... speeds) {
        IntStream.range(0, speeds.length).forEach(row -> rig.frame(300L * row, "'values':[" + speeds[row] + ",100]"));
    }
}
