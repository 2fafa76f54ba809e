package tfm.streamapp.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.catalog.client.Topic;
import tfm.core.flow.Noise;
import tfm.core.history.ArrayHistory;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

class AlertsTest extends OnARig {
    private static final String SETTINGS =
            "period: 5m\nforgetAfter: 1h\nforecast: {context: 4, horizon: 12}\nquestions: {jam: {combine: min, steps: min, below: 40, alert: 0.3}}";

    @BeforeEach
    void define() {
        rig.define(SETTINGS, "a", "b", "c");
    }

    @Test
    void theBaselinesRandomWalksFireNoAlert() {
        IntStream.range(0, 10)
                .forEach(row -> rig.frame(300L * row, "'values':[%d,55,50]".formatted(row % 2 == 0 ? 45 : 65)));

        assertThat(rig.read(Topic.ANSWERS, Answer.class))
                .anyMatch(answer -> answer.getProbability().get(0) > 0.3);
        assertThat(rig.records(Topic.ALERTS)).isEmpty();
    }

    /** The model has only seen noise about 50, so it expects each dip to end at once. */
    @Test
    void anAlertDoesNotClearWhileTheNewestReadingIsPastItsLevel() {
        SignalStream stream = rig.define(
                "period: 5m\nforecast: {context: 4, horizon: 2, seasons: []}\nquestions: {low: {elements: [a], below: 46, alert: 0.8}}",
                "a",
                "b",
                "c");
        Noise noise = new Noise(1);
        float[][] frames = IntStream.range(0, 300)
                .mapToObj(row -> Tensor.floats(3, i -> 50 + 3 * noise.next()))
                .toArray(float[][]::new);
        IntStream.range(0, 300)
                .forEach(row -> rig.frame(300L * row, "'values':" + Arrays.toString(frames[row]) + ",'backfill':true"));
        rig.frame(300 * 300, "'values':[35,50,50]");
        assertThat(rig.records(Topic.ANSWERS)).hasSize(1);
        rig.serve(Untrained.of(stream, ArrayHistory.of(stream.grid(Rig.START), frames), 1));

        rig.frame(300 * 301, "'values':[45.9,50,50]");
        assertThat(rig.read(Topic.ANSWERS, Answer.class))
                .last()
                .matches(answer -> Collections.max(answer.getProbability()) < 0.4, "down to half");
        rig.frame(300 * 302, "'values':{'b':50}");
        assertThat(rig.read(Topic.ALERTS, Alert.class)).map(Alert::getFiring).containsExactly(true);

        rig.frame(300 * 302, "'values':{'a':52}");
        assertThat(rig.read(Topic.ALERTS, Alert.class)).map(Alert::getFiring).containsExactly(false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"series-forgotten", "stream-deleted", "question-removed"})
    void anAlertThatNoForecastWillClearIsClearedOnce(String reason) {
        rig.frame(0, "'values':[20,55,50]");

        if (reason.equals("stream-deleted")) {
            rig.delete();
        } else if (reason.equals("question-removed")) {
            rig.define("period: 5m\nforecast: {}", "a", "b", "c");
        }
        IntStream.range(0, 3).forEach(hour -> rig.driver.advanceWallClockTime(Duration.ofHours(1)));

        assertThat(rig.read(Topic.ALERTS, Alert.class))
                .extracting(Alert::getSeries, Alert::getQuestion, Alert::getFiring, Alert::getReason)
                .containsExactly(tuple("default", "jam", true, null), tuple("default", "jam", false, reason));
    }

    @Test
    void theAlertOfAReplacedStreamClearsBeforeTheNewOnesFires() {
        rig.frame(0, "'values':[20,55,50]");
        rig.delete();
        rig.define(SETTINGS, "a", "b", "c");

        rig.frame(0, "'values':[20,55,50]");
        rig.driver.advanceWallClockTime(Duration.ofMinutes(1));

        assertThat(rig.read(Topic.ALERTS, Alert.class)).map(Alert::getFiring).containsExactly(true, false, true);
    }
}
