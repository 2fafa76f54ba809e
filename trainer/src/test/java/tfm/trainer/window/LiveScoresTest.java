package tfm.trainer.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import tfm.avro.Score;
import tfm.avro.StepScore;
import tfm.catalog.Catalog;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.FakeKafka;
import tfm.wire.codec.SingleObject;

class LiveScoresTest {
    private final FakeKafka kafka = FakeKafka.withTopics();
    private final CatalogStream stream =
            SmallStreams.define(kafka.cluster(), "s", "period: 5m\nforecast: {seasons: []}");

    @Test
    void manySeriesDoNotMakeABadHalfHourALastingWorsening() {
        Window window = new Window(stream, 1000);
        LiveScores scores = new LiveScores(kafka.cluster(), new Catalog(kafka.cluster()));
        publish(64, 50, 1);
        publish(6, 50, 2);
        scores.poll(List.of(window));
        assertThat(window.trend().hasWorsened(OptionalDouble.of(1))).isFalse();
        publish(20, 50, 2);
        scores.poll(List.of(window));
        assertThat(window.trend().hasWorsened(OptionalDouble.of(1))).isTrue();
    }

    @Test
    void aTrainerThatStartsLaterReadsTheScoresAgain() {
        publish(64, 1, 2);
        Window window = new Window(stream, 1);
        new LiveScores(kafka.cluster(), new Catalog(kafka.cluster())).poll(List.of(window));
        assertThat(window.trend().hasWorsened(OptionalDouble.of(1))).isTrue();
    }

    private void publish(int periods, int series, double crps) {
        for (int i = 0; i < periods * series; i++) {
            String name = "series-" + i % series;
            kafka.append(
                    "tfm.scores",
                    stream.key(name),
                    SingleObject.encode(new Score(
                            "s",
                            name,
                            kafka.instant(),
                            0.0,
                            List.of(),
                            List.of(new StepScore(1, "m", 0.0, crps, 0.9)),
                            0)));
        }
    }
}
