package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tests of the routes that answer by element, on the stack of {@link HttpTest}. */
interface ElementCases {
    String SETTINGS = "\nchannels: 2\nperiod: 5m\nforecast: {horizon: 3}\nrefit: {minFrames: 100000}";

    Stack stack();

    @Test
    default void aForecastByElementIsThatOfTheTopicAlsoAfterTheIdsChange() throws Exception {
        stack().define("chosen", "domain: {grid: [1, 3], ids: [a, 'b, c', d]}" + SETTINGS);
        float[][] frames = Formats.frames(1, 40);
        stack().send("chosen", "s", 0, true, frames);
        stack().send("chosen", "s", 40, false, frames[0]);
        JsonNode whole = stack().tail("forecasts", "chosen", 1).get(0);
        ApiContract api = new ApiContract(stack());
        String route = "/api/streams/chosen/forecast/elements?series=s";
        String query = route + "&element=d&element=b,%20c&step=3&step=1";

        JsonNode part = api.call("GET", query, "", 200);
        assertThat(columns(part)).containsExactly("d:0", "d:1", "b, c:0", "b, c:1");
        assertThat(part.path("steps")).hasToString("[3,1]");
        assertThat(part.path("times").valueStream().map(JsonNode::asText))
                .containsExactly(Formats.time(43).toString(), Formats.time(41).toString());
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
        assertThat(api.call("GET", route, "", 200).path("steps")).hasToString("[1,2,3]");
        for (String step : List.of("0", "4", "1.5", "one", "1,2", "99999999999")) {
            assertThat(detail(api, route + "&step=" + step, 400))
                    .isEqualTo("'step' is '" + step + "', but must be a whole number from 1 to 3");
        }

        stack().define("chosen", "domain: {grid: [1, 3], ids: [d, new, 'b, c']}" + SETTINGS);
        assertThat(api.call("GET", query, "", 200)).isEqualTo(part);
        assertThat(columns(api.call("GET", route, "", 200))).isEqualTo(columns(part));
        assertThat(detail(api, route + "&element=new", 404)).contains("'new', which was added after");
        assertThat(detail(api, route + "&element=a", 400)).contains("'a' is not an element");
        assertThat(detail(api, route + "x", 404)).contains("no series 'sx'");
    }

    /** Value v of frame t is 10 t + v, and the last frame lacks value 3. */
    @Test
    default void aHistoryHasTheNewestReadingsByElementAlsoAfterTheIdsChange() throws Exception {
        stack().define("past", "domain: {grid: [1, 2], ids: [a, 'b, c']}" + SETTINGS);
        stack().send(
                        "past",
                        "s",
                        0,
                        true,
                        IntStream.range(0, 299)
                                .mapToObj(t -> new float[] {10 * t, 10 * t + 1, 10 * t + 2, 10 * t + 3})
                                .toArray(float[][]::new));
        stack().send("past", "s", 299, false, new float[] {2990, 2991, 2992, Float.NaN});
        stack().tail("forecasts", "past", 1);
        ApiContract api = new ApiContract(stack());
        String route = "/api/streams/past/history?series=s";

        JsonNode two = api.call("GET", route + "&element=b%2C+c&count=2", "", 200);
        assertThat(two.path("times").valueStream().map(JsonNode::asText))
                .containsExactly(Formats.time(298).toString(), Formats.time(299).toString());
        assertThat(columns(two)).containsExactly("b, c:0", "b, c:1");
        assertThat(two.findValues("values")).hasToString("[[2982.0,2992.0], [2983.0,null]]");
        JsonNode all = api.call("GET", route, "", 200);
        assertThat(all.path("times")).hasSize(288);
        assertThat(all.at("/elements/1/values/0").asInt()).isEqualTo(121);
        assertThat(api.call("GET", route + "&count=288", "", 200)).isEqualTo(all);
        for (Map.Entry<String, String> wrong : Map.of(
                        "&count=289", "from 1 to 288",
                        "&count=0", "from 1 to 288",
                        "&count=many", "'count' is 'many'",
                        "&element=b", "'b' is not an element")
                .entrySet()) {
            assertThat(detail(api, route + wrong.getKey(), 400)).contains(wrong.getValue());
        }
        assertThat(detail(api, route + "x", 404)).contains("no series 'sx'");

        stack().define("past", "domain: {grid: [1, 2], ids: [new, a]}" + SETTINGS);
        assertThat(api.call("GET", route + "&count=1", "", 200).findValues("values"))
                .hasToString("[[null], [null], [2990.0], [2991.0]]");
    }

    private static String detail(ApiContract api, String target, int status) throws Exception {
        return api.call("GET", target, "", status).path("detail").asText();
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
