package tfm.streamapp.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.util.RawValue;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.net.HttpURLConnection;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import tfm.avro.Alert;
import tfm.avro.Answer;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.forecast.Scenarios;
import tfm.streamapp.serve.ForecastRecords;
import tfm.wire.input.Incoming;

/** The routes of the REST API that are about forecasts. */
@Path("/api/streams")
@Produces(MediaType.APPLICATION_JSON)
public class ForecastsResource {

    private final Backend backend;

    /** A forecast that was not written to Kafka. */
    public record WhatIfOutcome(
            @Schema(ref = "Forecast") RawValue forecast,
            @Schema(ref = "Answer") List<RawValue> answers) {}

    ForecastsResource(Backend backend) {
        this.backend = backend;
    }

    @GET
    @Path("{stream}/forecast")
    @Operation(operationId = "getForecast", summary = "Read the latest forecast of a series")
    @APIResponse(
            responseCode = "200",
            description = "As on the forecasts topic.",
            content = @Content(schema = @Schema(ref = "Forecast")))
    public RawValue forecast(@RestPath String stream, @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series) {
        return StreamsResource.json(backend.get()
                .recent()
                .forecast(backend.stream(stream), series)
                .orElseThrow(() ->
                        new NotFoundException("the series '" + series + "' of " + stream + " has no recent forecast")));
    }

    @GET
    @Path("{stream}/answers")
    @Operation(operationId = "getAnswers", summary = "Read the answers of a series' latest forecast")
    @APIResponse(
            responseCode = "200",
            description = "One for each question.",
            content = @Content(schema = @Schema(type = SchemaType.ARRAY, implementation = Answer.class)))
    public List<RawValue> answers(
            @RestPath String stream, @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series) {
        return backend.get().recent().answers(known(stream, series), series).stream()
                .map(StreamsResource::json)
                .toList();
    }

    @GET
    @Path("{stream}/alerts")
    @Operation(operationId = "getAlerts", summary = "Read the recent alerts of a series")
    @APIResponse(
            responseCode = "200",
            description = "Up to 100, oldest first.",
            content = @Content(schema = @Schema(type = SchemaType.ARRAY, implementation = Alert.class)))
    public List<RawValue> alerts(
            @RestPath String stream, @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series) {
        return backend.get().recent().alerts(known(stream, series), series).stream()
                .map(StreamsResource::json)
                .toList();
    }

    @POST
    @Path("{stream}/covariates")
    @ResponseStatus(HttpURLConnection.HTTP_ACCEPTED)
    @Operation(operationId = "sendCovariates", summary = "Send covariates")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(ref = "Covariates"),
                            example = "{\"time\": \"2024-03-13T08:00\", \"values\": {\"rain\": 2.5}}"))
    @APIResponse(
            responseCode = "202",
            description = "Kafka has them, at this 'partition' and 'offset'.",
            content = @Content(schema = @Schema(implementation = StreamsResource.Receipt.class)))
    public StreamsResource.Receipt send(@RestPath String stream, byte[] body) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        byte[] record =
                kafka.direct().parse(body).put("stream", stream).toString().getBytes(UTF_8);
        kafka.direct().checkCovariates(defined, record, Instant.now());
        return kafka.send(Topic.COVARIATES, stream, record);
    }

    @POST
    @Path("{stream}/what-if")
    @Operation(
            operationId = "whatIf",
            summary = "Forecast under given values or other covariates",
            description = "It starts after the series' newest frame.")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(ref = "WhatIfRequest"),
                            example = "{\"given\": {\"ring-3\": [20, 20, null, 35]}, \"covariates\": {\"rain\": 4}}"))
    @APIResponse(responseCode = "200", description = "The 'forecast' and its 'answers'. They are not written to Kafka.")
    public WhatIfOutcome whatIf(
            @RestPath String stream, @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series, byte[] body) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        WhatIfRequest request = WhatIfRequest.of(kafka.direct().parse(body), defined.signalStream());
        ForecastRecords records = request.records(kafka, defined, series);
        Scenarios scenarios = backend.inTurn(() -> records.draw(request.whatIf()));
        return new WhatIfOutcome(
                StreamsResource.json(records.forecast(scenarios)),
                records.answers(scenarios).stream().map(StreamsResource::json).toList());
    }

    /** The stream, if it has the series. */
    private CatalogStream known(String stream, String series) {
        CatalogStream defined = backend.stream(stream);
        backend.get().extent(defined, series);
        return defined;
    }
}
