package tfm.core.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tfm.core.Fixtures;
import tfm.core.InputException;
import tfm.core.flow.Bridge;

class StreamDefinitionTest {
    @Test
    void aBareTaskTakesTheDefaults() {
        for (String task : List.of("forecast: {}", "forecast:")) {
            StreamDefinition definition = Fixtures.definition("period: 720ms\n" + task);

            assertThat(definition.period()).isEqualTo(Duration.ofMillis(720));
            assertThat(definition.forecast())
                    .isEqualTo(new ForecastSettings(
                            null, 12, null, true, null, 32, List.of(0.05, 0.5, 0.95), 0, false, null));
            assertThat(definition.refit())
                    .isEqualTo(new RefitSettings(Duration.ofHours(1), null, Duration.ofMinutes(5), 200));
            assertThat(definition.window()).isEqualTo(Duration.ofDays(60));
        }
    }

    @Test
    void theDefaultWindowHoldsDecadesOfDaysAndTheirTopicThreeCyclesOfAnySeason() {
        assertThat(Fixtures.definition("period: 15m\nforecast: {seasons: [365d]}")
                        .window())
                .isEqualTo(Duration.ofDays(3 * 365));
        assertThat(Fixtures.definition("period: 1d").window()).isEqualTo(Duration.ofDays(20_000));
        assertThat(Fixtures.definition("period: 1d").retention()).isEqualTo(Duration.ofDays(400));
        assertThat(Fixtures.definition("period: 1d\nforecast: {}").retention()).isEqualTo(Duration.ofDays(3 * 365));
        assertThat(Fixtures.definition("period: 1d\nrefit: {window: 9d}").window())
                .isEqualTo(Duration.ofDays(9));
    }

    @Test
    void aTasksFlowLiesOverTheStreams() {
        StreamDefinition definition =
                Fixtures.definition("period: 5m\nflow: {kappa: 1, steps: 6}\nforecast: {flow: {kappa: 0, path: cfm}}");

        assertThat(definition.recipe(Task.FORECAST, 170))
                .extracting(
                        Recipe::path,
                        recipe -> recipe.process().drift(),
                        Recipe::steps,
                        Recipe::width,
                        Recipe::learningRate,
                        Recipe::batch)
                .containsExactly(Bridge.CFM, List.of(0.0, 0.0), 6, 96, 0.004, 16);
    }

    @Test
    void survivesItsJson() {
        StreamDefinition definition = Fixtures.definition("""
                period: 1.5s
                zone: America/Los_Angeles
                missingValues: [0, -1e30]
                min: -0.25
                forecast: {seasons: [7d, 1d], flow: {training: {learningRate: 1e-4}}}
                generate: {}
                match: {to: "007"}
                """);

        assertThat(StreamDefinition.parse(definition.toJson())).isEqualTo(definition);
    }

    @Test
    void overridesMakeTheirSections() {
        String text = "name: a\ndomain: {edges: e.csv}";

        assertThat(StreamDefinition.parse(text, Map.of("flow.training.width", "32"))
                        .flow()
                        .training()
                        .width())
                .isEqualTo(32);
        assertThatThrownBy(() -> StreamDefinition.parse(text, Map.of("flow.kapa", "0")))
                .hasMessageStartingWith("--set flow.kapa: unknown key");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            perod: 5m                              | line 3: unknown key 'perod'; the nearest known key is 'period'
            period: 5m~forecast:~  horizn: 3       | line 5: unknown key 'forecast.horizn'; the nearest known key is 'horizon'
            name: again                            | line 3: key 'name' repeats line 1
            period: 5                              | line 3: period: '5' is not a positive duration
            period: 0s                             | line 3: period: '0s' is not a positive duration
            forecast: {}                           | line 3: forecast needs a period
            period: 5m~forecast: {horizon: 0}      | line 4: forecast.horizon is 0, but must be from 1 to 512
            period: 5m~forecast: {context: 1.5}    | line 4: forecast.context: '1.5' is not a whole number
            period: 5m~forecast: {levels: [5, 95]} | line 4: forecast.levels is [5.0, 95.0], but must ascend between 0 and 1
            period: 5m~forecast: {seasons: 1d}     | line 4: forecast.seasons must be a list
            zone: Mars/Olympus                     | line 3: zone: 'Mars/Olympus' is not a time zone
            scaling: fast                          | line 3: scaling: 'fast' is not one of [stream, recent]
            min: 5~max: 1                          | line 3: min is 5.0, but must be below max
            source: {topic: loops}                 | line 3: source needs either element and value, or values
            period: [5m                            | line 3: not valid YAML
            ---~name: other                        | line 4: a second document
            """)
    void namesTheLineAndTheCause(String settings, String message) {
        assertThatThrownBy(() -> Fixtures.definition(settings.replace('~', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void refusesWhatIsNoDefinition() {
        assertThatThrownBy(() -> StreamDefinition.parse("")).hasMessage("the key 'name' is required");
        assertThatThrownBy(() -> StreamDefinition.parse("name: A b\ndomain: {edges: e}"))
                .hasMessageContaining("lower-case");
        assertThatThrownBy(() -> StreamDefinition.parse("name: a\ndomain: {}")).hasMessageContaining("exactly one of");
        assertThatThrownBy(() -> StreamDefinition.parse("[".repeat(40) + "]".repeat(40)))
                .hasMessageContaining("limit of 32");
    }

    @Test
    void tellsReadingsFromWhatOnlyLooksLikeThem() {
        float[] frame = {0, 5, -1, 1e30f, Float.POSITIVE_INFINITY, Float.NaN};
        float nan = Float.NaN;

        assertThat(Fixtures.definition("missingValues: [0]\nmin: 0").readings(frame))
                .containsExactly(nan, 5, nan, nan, nan, nan);
        assertThat(Fixtures.definition("").readings(frame)).containsExactly(0, 5, -1, nan, nan, nan);
    }
}
