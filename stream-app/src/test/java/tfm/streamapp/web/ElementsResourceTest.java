package tfm.streamapp.web;

import static org.assertj.core.api.Assertions.assertThat;
import static tfm.streamapp.web.Routes.json;
import static tfm.streamapp.web.Routes.problem;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.catalog.SmallStreams;
import tfm.catalog.client.Topic;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Domain;
import tfm.core.domain.Grid;
import tfm.core.domain.Layout;
import tfm.core.flow.Noise;
import tfm.core.tensor.Tensor;

class ElementsResourceTest {
    private static final List<String> ALL = List.of();

    private Routes routes;
    private ElementsResource elements;

    @BeforeEach
    void start(@TempDir Path state) throws Exception {
        routes = new Routes(state, List.of());
        elements = routes.elements;
    }

    @AfterEach
    void stop() {
        routes.close();
    }

    @Test
    void aForecastByElementIsThatOfTheTopicAlsoAfterTheIdsChange() throws Exception {
        define("a", "b, c", "d");
        Noise noise = new Noise(1);
        IntStream.rangeClosed(0, 40)
                .forEach(row -> send(row, row < 40, Arrays.toString(Tensor.floats(6, i -> 10 * i + noise.next()))));
        routes.service.run();
        JsonNode whole = routes.service.read(Topic.FORECASTS).get(0);
        Callable<JsonNode> query = () -> json(elements.forecast("s", "one", List.of("d", "b, c"), List.of("3", "1")));

        JsonNode part = query.call();

        assertThat(columns(part)).containsExactly("d:0", "d:1", "b, c:0", "b, c:1");
        assertThat(part.path("steps")).hasToString("[3,1]");
        assertThat(part.path("times")).map(JsonNode::asText).containsExactly(time(43), time(41));
        assertThat(part.path("levels")).isEqualTo(whole.path("levels"));
        List<Integer> places = List.of(4, 5, 2, 3);
        for (int column = 0; column < places.size(); column++) {
            JsonNode own = part.path("elements").get(column);
            assertThat(floats(own.path("point"))).isEqualTo(thirdAndFirst(whole.path("point"), places.get(column)));
            for (int level = 0; level < whole.path("levels").size(); level++) {
                assertThat(floats(own.path("quantiles").get(level)))
                        .isEqualTo(thirdAndFirst(whole.path("quantiles").get(level), places.get(column)));
            }
        }
        assertThat(elements.forecast("s", "one", ALL, ALL).steps()).containsExactly(1, 2, 3);
        for (String step : List.of("0", "4", "1.5", "one", "1,2", "99999999999")) {
            assertThat(problem(() -> elements.forecast("s", "one", ALL, List.of(step))))
                    .isEqualTo("400 'step' is '" + step + "', but must be a whole number from 1 to 3");
        }

        define("d", "new", "b, c");

        assertThat(query.call()).isEqualTo(part);
        assertThat(columns(json(elements.forecast("s", "one", ALL, ALL)))).isEqualTo(columns(part));
        assertThat(problem(() -> elements.forecast("s", "one", List.of("new"), ALL)))
                .startsWith("404")
                .contains("'new', which was added after");
        assertThat(problem(() -> elements.forecast("s", "one", List.of("a"), ALL)))
                .startsWith("400 'a' is not an element");
        assertThat(problem(() -> elements.forecast("s", "two", ALL, ALL))).isEqualTo("404 s has no series 'two'");
    }

    /** Value v of frame t is 10 t + v, and the last frame lacks value 3. */
    @Test
    void aHistoryHasTheNewestReadingsByElementAlsoAfterTheIdsChange() throws Exception {
        define("a", "b, c");
        IntStream.range(0, 299)
                .forEach(t -> send(
                        t,
                        true,
                        List.of(10 * t, 10 * t + 1, 10 * t + 2, 10 * t + 3).toString()));
        send(299, false, "[2990, 2991, 2992, null]");
        routes.service.run();

        JsonNode two = json(elements.history("s", "one", List.of("b, c"), "2"));
        JsonNode all = json(elements.history("s", "one", ALL, null));

        assertThat(two.path("times")).map(JsonNode::asText).containsExactly(time(298), time(299));
        assertThat(columns(two)).containsExactly("b, c:0", "b, c:1");
        assertThat(two.findValues("values")).hasToString("[[2982.0,2992.0], [2983.0,null]]");
        assertThat(all.path("times")).hasSize(288);
        assertThat(all.at("/elements/1/values/0").asInt()).isEqualTo(121);
        assertThat(json(elements.history("s", "one", ALL, "288"))).isEqualTo(all);
        for (String count : List.of("289", "0", "many")) {
            assertThat(problem(() -> elements.history("s", "one", ALL, count)))
                    .isEqualTo("400 'count' is '" + count + "', but must be a whole number from 1 to 288");
        }
        assertThat(problem(() -> elements.history("s", "one", List.of("b"), null)))
                .startsWith("400 'b' is not an element");
        assertThat(problem(() -> elements.history("s", "two", ALL, null))).isEqualTo("404 s has no series 'two'");

        define("new", "a");

        assertThat(json(elements.history("s", "one", ALL, "1")).findValues("values"))
                .hasToString("[[null], [null], [2990.0], [2991.0]]");
    }

    private void define(String... ids) {
        Layout layout = new Layout(List.of(ids));
        SmallStreams.define(
                routes.service.kafka.cluster(),
                StreamDefinition.parse(
                        "{name: s, domain: {edges: unused}, channels: 2, period: 5m, forecast: {horizon: 3}}"),
                new Domain(
                                layout,
                                true,
                                new Grid(1, ids.length, false, false)
                                        .domain(0, true)
                                        .laplacian())
                        .withChannels(2),
                new ArrayList<>());
    }

    private void send(int row, boolean backfill, String values) {
        routes.service.send(
                Topic.FRAMES,
                "{'stream':'s','series':'one','time':'%s','backfill':%b,'values':%s}"
                        .formatted(time(row), backfill, values));
    }

    private static String time(int row) {
        return Instant.parse("2010-01-04T00:00:00Z").plusSeconds(300L * row).toString();
    }

    private static List<String> columns(JsonNode answer) {
        return answer.path("elements")
                .valueStream()
                .map(one -> one.path("element").asText() + ":" + one.path("channel"))
                .toList();
    }

    private static List<Float> floats(JsonNode list) {
        return list.valueStream().map(JsonNode::floatValue).toList();
    }

    private static List<Float> thirdAndFirst(JsonNode steps, int value) {
        return List.of(
                steps.get(2).get(value).floatValue(), steps.get(0).get(value).floatValue());
    }
}
