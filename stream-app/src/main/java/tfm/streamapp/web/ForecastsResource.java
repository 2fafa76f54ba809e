package tfm.streamapp.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.util.RawValue;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.net.HttpURLConnection;
import java.time.Instant;
import java.util.List;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import tfm.catalog.CatalogStream;
import tfm.catalog.client.Topic;
import tfm.core.forecast.Scenarios;
import tfm.streamapp.recent.RecentSeries;
import tfm.streamapp.serve.ForecastRecords;
import tfm.wire.input.Incoming;

/** The routes of the REST API that are about forecasts. */
@Path("/api/streams")
@Produces(MediaType.APPLICATION_JSON)
public class ForecastsResource {

    private final Backend backend;

    /** A forecast that was not written to Kafka. */
    public record WhatIfOutcome(RawValue forecast, List<RawValue> answers) {}

    ForecastsResource(Backend backend) {
        this.backend = backend;
    }

    @GET
    @Path("{stream}/forecast")
    public RawValue forecast(@RestPath String stream, @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series) {
        return StreamsResource.json(backend.get()
                .recent()
                .series(backend.stream(stream), series)
                .flatMap(RecentSeries::forecast)
                .orElseThrow(() -> ElementsResource.noForecast(stream, series, "")));
    }

    @GET
    @Path("{stream}/answers")
    public List<RawValue> answers(
            @RestPath String stream, @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series) {
        return backend.get().series(backend.stream(stream), series).answers(Instant.EPOCH).stream()
                .map(StreamsResource::json)
                .toList();
    }

    @GET
    @Path("{stream}/alerts")
    public List<RawValue> alerts(
            @RestPath String stream, @RestQuery @DefaultValue(Incoming.DEFAULT_SERIES) String series) {
        return backend.get().series(backend.stream(stream), series).alerts().stream()
                .map(StreamsResource::json)
                .toList();
    }

    @POST
    @Path("{stream}/covariates")
    @ResponseStatus(HttpURLConnection.HTTP_ACCEPTED)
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
}
