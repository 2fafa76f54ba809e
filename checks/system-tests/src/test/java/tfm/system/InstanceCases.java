package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tests of the REST API across two instances, on those of {@link DashboardTest}. */
interface InstanceCases {
    Site site();

    /** The series lie in both instances' partitions. */
    @Test
    default void eitherInstanceHasTheLatestForecastOfEachSeries() throws Exception {
        Site site = site();
        Stack stack = site.stack;
        String settings = "period: 5m\nforecast: {horizon: 2}";
        stack.define("pair", "domain: {grid: [1, 2], ids: [a, b]}\n" + settings);
        for (int series = 0; series < 4; series++) {
            site.call(
                    0,
                    "POST",
                    "/api/streams/pair/frames",
                    "{\"series\": \"s/" + series + "\", \"values\": {\"b\": " + series + "}}",
                    202);
        }
        stack.send(
                "pair",
                "busy",
                0,
                false,
                Stream.generate(() -> new float[] {1, 2}).limit(300).toArray(float[][]::new));
        List<JsonNode> written = stack.tail("forecasts", "pair", 304);

        for (int instance = 0; instance < 2; instance++) {
            for (JsonNode forecast : written.stream()
                    .filter(one -> !one.path("series").asText().equals("busy"))
                    .toList()) {
                assertThat(site.get(
                                instance,
                                "/api/streams/pair/forecast?series="
                                        + forecast.path("series").asText()))
                        .isEqualTo(forecast);
            }
            assertThat(site.get(instance, "/api/streams/pair/forecast?series=busy")
                            .path("time")
                            .asText())
                    .isEqualTo(Formats.time(299).toString());
        }
        JsonNode stream = site.get(1, "/api/streams/pair");
        assertThat(stream.at("/definition/forecast/horizon") + " " + stream.path("ids") + " "
                        + stream.path("series").size())
                .isEqualTo("2 [\"a\",\"b\"] 5");
        assertThat(site.get(1, "/dashboard/pair/scenarios?series=busy&value=1").at("/paths/0"))
                .hasToString("[2.0,2.0]");

        stack.define("pair", "domain: {grid: [1, 2]}\n" + settings, "--replace");
        stack.send("pair", "busy", 0, true, new float[] {5, 5});
        await().atMost(TfmProcess.PATIENCE)
                .until(() -> site.get(1, "/api/streams/pair").path("series").size() == 1);
        site.call(1, "GET", "/api/streams/pair/forecast?series=busy", "", 404);
    }
}
