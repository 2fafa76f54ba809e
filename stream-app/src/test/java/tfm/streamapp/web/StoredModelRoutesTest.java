package tfm.streamapp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static tfm.streamapp.web.Routes.body;
import static tfm.streamapp.web.Routes.json;
import static tfm.streamapp.web.Routes.problem;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.catalog.Fixture;
import tfm.catalog.client.Topic;

/** The routes on the stored models of {@link Fixture#BUSY}. Its six counts follow a daily wave that rain lowers by 40%. */
class StoredModelRoutesTest {
    private static final String SERIES = "default";

    private Routes routes;

    @BeforeEach
    void start(@TempDir Path state) throws Exception {
        routes = new Routes(state, Fixture.BUSY.topics());
        routes.service.run();
    }

    @AfterEach
    void stop() {
        routes.close();
    }

    @Test
    void theLatestForecastIsThatOfTheTopicAndThatOnFiles() throws Exception {
        ArrayNode forecasts = routes.service.read(Topic.FORECASTS);
        JsonNode live = forecasts.get(forecasts.size() - 1);

        assertThat(json(routes.forecasts.forecast("kept", SERIES))).isEqualTo(live);
        assertThat(json(routes.forecasts.answers("kept", SERIES)))
                .containsExactly(routes.service.read(Topic.ANSWERS).get(forecasts.size() - 1));
        Fixture.BUSY.assertAlike(
                live.path("point"),
                Fixture.BUSY.json("commands.json").elements().next().at("/point/0"));
        assertThat(whatIf("{}").at("/forecast/point")).isEqualTo(live.path("point"));
    }

    @Test
    void aWhatIfFollowsGivenValuesAndCovariatesAndThoseThatAreSentLater() throws Exception {
        double dry =
                whatIf("{'covariates': {'rain': 0}}").at("/forecast/point/0/0").asDouble();
        double wet =
                whatIf("{'covariates': {'rain': 8}}").at("/forecast/point/0/0").asDouble();
        JsonNode given = whatIf("{'given': {'0': [null, 110]}, 'horizon': 5}");
        routes.forecasts.send("kept", body("{'time': '2024-03-15T16:00', 'values': {'rain': 8}}"));

        assertThat(wet / dry).isBetween(0.5, 0.7);
        assertThat(given.at("/forecast/point")).hasSize(5);
        assertThat(given.at("/forecast/point/1/0").asInt()).isEqualTo(110);
        assertThat(given.at("/answers/0/question").asText()).isEqualTo("quiet");
        assertThat(whatIf("{}").at("/forecast/point/0/0").asDouble()).isCloseTo(wet, withinPercentage(5));
    }

    @Test
    void anAlertThatWasFiringBeforeTheUpgradeIsListedOnce() throws Exception {
        assertThat(json(routes.forecasts.alerts("kept", SERIES)).findValuesAsText("question"))
                .containsExactly("quiet");
    }

    @Test
    void samplesAreThoseOfTheTopic() throws Exception {
        JsonNode samples = json(routes.streams.samples("kept", "", body("{'count': 3, 'seed': 5}")));

        assertThat(samples.findValues("values"))
                .hasSize(3)
                .isEqualTo(routes.service.read(Topic.SAMPLES).findValues("values"));
    }

    @Test
    void modelsArePinnedAndUnpinnedAndARefitIsQueued() throws Exception {
        assertThat(json(routes.streams.pin("kept", "baseline"))
                        .at("/tasks/0/model")
                        .asText())
                .isEqualTo("baseline");
        routes.streams.unpin("kept", "forecast");
        routes.streams.refit("kept", "forecast", "1s");

        assertThat(routes.streams.models("kept"))
                .hasSize(3)
                .allMatch(model -> model.pinned() != model.task().equals("forecast"));
        assertThat(routes.service.kafka.records("tfm.refits"))
                .map(ConsumerRecord::key)
                .containsExactly("kept");
    }

    @Test
    void anErrorIsAProblemThatNamesItsCause() throws Exception {
        StreamsResource streams = routes.streams;
        ForecastsResource forecasts = routes.forecasts;

        assertThat(problem(() -> streams.stream("nobody"))).isEqualTo("404 there is no stream 'nobody'");
        assertThat(problem(() -> forecasts.forecast("kept", "x"))).matches("404 .*no recent forecast");
        assertThat(problem(() -> forecasts.answers("kept", "x"))).matches("404 .*no series 'x'");
        assertThat(problem(() -> streams.send("kept", body("{'values': [1]}"))))
                .matches("400 1 values, but kept has 6.*");
        assertThat(problem(() -> streams.send("kept", body("{'values': [1")))).matches("400 .*not valid JSON.*");
        assertThat(problem(() -> streams.send("kept", body("")))).matches("400 the value is.*");
        assertThat(problem(() -> streams.samples("kept", "", body("{'count': 10001}"))))
                .matches("400 .*10000.*");
        assertThat(problem(() -> streams.refit("kept", null, "soon"))).matches("400 .*not a positive duration.*");
        assertThat(problem(() -> streams.pin("kept", "zzz"))).matches("400 .*no model.*");
        assertThat(problem(() -> forecasts.send("kept", body("{'time': '2024-03-13T08:00', 'values': {'snow': 1}}"))))
                .matches("400 .*snow.*");
        assertThat(problem(() -> whatIf("{'givn': {}}"))).matches("400 'givn' is not one of.*");
        assertThat(problem(() -> whatIf("{'horizon': 33}"))).matches("400 .*from 1 to 32.*");
    }

    private JsonNode whatIf(String request) throws IOException {
        return json(routes.forecasts.whatIf("kept", SERIES, body(request)));
    }
}
