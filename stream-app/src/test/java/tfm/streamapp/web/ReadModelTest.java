package tfm.streamapp.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.avro.Alert;
import tfm.catalog.CatalogStream;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.Topic;
import tfm.streamapp.recent.ReadModel;

/** What the routes show of series that are busy, corrected or gone. */
class ReadModelTest {
    private static final String DEFINITION =
            "period: 5m\nforgetAfter: 1h\nforecast: {horizon: 2}\nquestions: {low: {combine: min, below: 40, alert: 0.8}}";

    private Routes routes;

    @BeforeEach
    void start(@TempDir Path state) throws Exception {
        routes = new Routes(state, List.of());
        SmallStreams.define(routes.service.kafka.cluster(), "s", DEFINITION);
    }

    @AfterEach
    void stop() {
        routes.close();
    }

    @Test
    void theNewestRevisionOfAQuietSeriesIsFoundBehindManyOthersAtOnce() throws Exception {
        send("quiet", 0, 50);
        send("quiet", 0, 60);
        routes.service.run();
        IntStream.range(0, 200).forEach(row -> send("busy", row, 70));
        routes.service.run();

        JsonNode forecast = Routes.json(routes.forecasts.forecast("s", "quiet"));
        assertThat(forecast.path("revision") + " " + forecast.at("/point/0/0")).isEqualTo("1 60.0");
        assertThat(Routes.json(routes.forecasts.answers("s", "quiet")).findValuesAsText("revision"))
                .containsExactly("1");
        assertThat(new StreamViewResource(routes.service.backend)
                        .view("s", "busy", 0)
                        .live()
                        .earlier())
                .hasSize(4);
    }

    @Test
    void aForgottenSeriesComesBackWithoutItsFramesAndItsAlert() throws Exception {
        send("a", 0, 20);
        routes.service.run();
        assertThat(firing()).containsExactly("low");

        routes.service.pass(Duration.ofHours(2));
        assertThat(Routes.problem(() -> routes.elements.history("s", "a", List.of(), null)))
                .startsWith("404");
        send("a", 1, 60);
        routes.service.run();

        assertThat(routes.elements
                        .history("s", "a", List.of("0"), null)
                        .elements()
                        .get(0)
                        .values())
                .containsExactly(60f);
        assertThat(firing()).isEmpty();
    }

    @Test
    void aFiringAlertIsKnownWithoutItsTopic(@TempDir Path other) throws Exception {
        send("a", 0, 20);
        routes.service.run();
        routes.service.kafka.expire("tfm.alerts");

        try (ReadModel restarted = new ReadModel(routes.service.kafka.cluster(), other)) {
            restarted.catchUp();
            CatalogStream stream = routes.service.catalog.require("s");
            assertThat(restarted.listing().firing(stream, stream.definition()))
                    .map(Alert::getQuestion)
                    .containsExactly("low");
        }
    }

    @Test
    void samplesForAMisspelledSeriesAreRefused() throws Exception {
        assertThat(Routes.problem(() -> routes.streams.samples("s", "defualt", Routes.body("{'count': 1}"))))
                .isEqualTo("404 s has no series 'defualt'");
    }

    private List<String> firing() {
        return new StreamViewResource(routes.service.backend)
                .view("s", "a", 0).firing().stream()
                        .map(StreamView.Firing::question)
                        .toList();
    }

    private void send(String series, int row, float value) {
        routes.service.send(
                Topic.FRAMES,
                "{'stream':'s','series':'%s','time':%d,'values':%s}"
                        .formatted(
                                series,
                                1_500_000_000_000L + 300_000L * row,
                                Collections.nCopies(SmallStreams.SENSORS, value)));
    }
}
