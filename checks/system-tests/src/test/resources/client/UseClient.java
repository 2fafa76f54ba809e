import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.openapitools.client.ApiClient;
import org.openapitools.client.api.StreamsApi;
import org.openapitools.client.model.Answer;
import org.openapitools.client.model.Covariates;
import org.openapitools.client.model.Forecast;
import org.openapitools.client.model.Frame;
import org.openapitools.client.model.SamplesRequest;
import org.openapitools.client.model.WhatIfRequest;

/** Uses a generated client on a stream with the ids "a" and "b, c", and prints what it reads as one JSON object. */
public final class UseClient {
    public static void main(String[] arguments) throws Exception {
        ApiClient client = new ApiClient();
        client.updateBaseUri(arguments[0]);
        StreamsApi api = new StreamsApi(client);
        String stream = arguments[1];
        OffsetDateTime noon = OffsetDateTime.parse("2024-01-01T12:00:00+01:00");

        api.sendCovariates(stream, new Covariates().time(noon).series(null).putValuesItem("rain", 2f));
        api.sendFrame(
                stream,
                new Frame()
                        .values(Arrays.asList(3, null))
                        .time(noon.minusHours(1).toInstant().toEpochMilli())
                        .backfill(true));
        api.sendFrame(stream, new Frame().values(Map.of("a", 3, "b, c", 4)).time(noon).series(null).backfill(null));
        while (api.getStream(stream).getSeries().isEmpty() || api.getAnswers(stream, null).isEmpty()) {
            Thread.sleep(100);
        }

        Forecast forecast = api.getForecast(stream, null);
        Answer answer = api.getAnswers(stream, null).get(0);
        System.out.println(client.getObjectMapper().writeValueAsString(Map.of(
                "time", forecast.getTime().toInstant().toString(),
                "point", forecast.getPoint(),
                "answer", Map.of(answer.getQuestion(), answer.getPoint()),
                "chosen", api.getForecastByElement(stream, null, List.of("b, c"), List.of(2)).getElements().get(0).getPoint(),
                "history", api.getHistory(stream, null, null, List.of()).getElements().get(1).getValues(),
                "unchanged", api.whatIf(stream, new WhatIfRequest().given(null).covariates(Map.of()).seed(null), null)
                        .getForecast().getPoint(),
                "longer", api.whatIf(stream, new WhatIfRequest().putCovariatesItem("rain", 0).horizon(3), null)
                        .getForecast().getTimes().size(),
                "samples", api.drawSamples("kept", new SamplesRequest().count(2).observed(Map.of()), null).size(),
                "pinned", api.pinModel(stream, "baseline").getTasks().get(0).getPinned())));
    }
}
