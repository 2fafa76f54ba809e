package tfm.streamapp.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.util.RawValue;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.net.HttpURLConnection;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;
import tfm.avro.Sample;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.client.Topic;
import tfm.catalog.refit.Refits;
import tfm.catalog.report.ModelSummary;
import tfm.catalog.report.StreamStatus;
import tfm.core.definition.Durations;
import tfm.core.definition.Task;
import tfm.streamapp.recent.SeriesSnapshot;
import tfm.wire.output.PlainJson;

/** The REST API. Records have the JSON form that they have on the topics. */
@Path("/api/streams")
@Produces(MediaType.APPLICATION_JSON)
public class StreamsResource {
    private static final long SEEDS = 1L << 53;

    private final Backend backend;

    /** A stream's status, and what a client needs to send and read its frames. */
    public record StreamDetails(
            @JsonUnwrapped StreamStatus status,

            @Schema(description = "With the defaults written out. definition.schema.json describes it.")
            RawValue definition,

            @Schema(description = "The hash by which records name the order of the ids.")
            String layout,

            @Schema(description = "The elements, in the order of every array.")
            List<String> ids,

            List<String> series) {}

    /** Where Kafka has a frame. */
    public record Receipt(int partition, long offset) {}

    /** The id of a request for a refit. */
    public record QueuedRefit(String request) {}

    StreamsResource(Backend backend) {
        this.backend = backend;
    }

    @GET
    @Operation(operationId = "listStreams", summary = "List the streams, each with its tasks' models")
    @APIResponse(responseCode = "200", description = "As the streams of 'tfm status --json'.")
    public List<StreamStatus> streams() {
        return StreamStatus.list(backend.catalog());
    }

    @GET
    @Path("{stream}")
    @Operation(operationId = "getStream", summary = "Read a stream")
    @APIResponse(responseCode = "200", description = "Its status, definition, elements and series.")
    public StreamDetails stream(@RestPath String stream) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        return new StreamDetails(
                StreamStatus.of(kafka.catalog(), defined),
                new RawValue(defined.definition().toJson()),
                defined.signalStream().layout().id(),
                defined.signalStream().layout().elements(),
                kafka.recent().series(defined));
    }

    @POST
    @Path("{stream}/frames")
    @ResponseStatus(HttpURLConnection.HTTP_ACCEPTED)
    @Operation(operationId = "sendFrame", summary = "Send a frame")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(ref = "Frame"),
                            example = "{\"values\": [61.5, null, 58]}"))
    @APIResponse(
            responseCode = "202",
            description = "Kafka has it, at this 'partition' and 'offset'.",
            content = @Content(schema = @Schema(implementation = Receipt.class)))
    public Receipt send(@RestPath String stream, byte[] body) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        byte[] frame =
                kafka.direct().parse(body).put("stream", stream).toString().getBytes(UTF_8);
        String key = defined.key(kafka.direct().checkFrame(frame, Instant.now()));
        return kafka.send(Topic.FRAMES, key, frame);
    }

    @POST
    @Path("{stream}/samples")
    @Operation(operationId = "drawSamples", summary = "Draw samples")
    @RequestBody(
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_JSON,
                            schema = @Schema(ref = "SamplesRequest"),
                            example = "{\"count\": 3, \"observed\": {\"ring-3\": 15}}"))
    @APIResponse(
            responseCode = "200",
            description = "The samples. They are not written to Kafka.",
            content = @Content(schema = @Schema(type = SchemaType.ARRAY, implementation = Sample.class)))
    public List<RawValue> samples(
            @RestPath String stream,
            @Parameter(description = "Under 'scaling: recent', the series whose levels the samples have.")
                    @RestQuery
                    @DefaultValue("")
                    String series,
            byte[] body) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        byte[] request = kafka.direct()
                .parse(body)
                .put("stream", stream)
                .put("id", "http")
                .toString()
                .getBytes(UTF_8);
        return backend.inTurn(() -> kafka
                .direct()
                .samples(
                        request,
                        ThreadLocalRandom.current().nextLong(SEEDS),
                        () -> kafka.recent().frames(defined, series).stream()
                                .map(SeriesSnapshot.Seen::readings)
                                .toList())
                .stream()
                .map(StreamsResource::json)
                .toList());
    }

    @GET
    @Path("{stream}/models")
    @Operation(operationId = "listModels", summary = "List the recent models and the verdicts on them")
    @APIResponse(responseCode = "200", description = "As 'tfm models --json'.")
    public List<ModelSummary> models(@RestPath String stream) {
        return ModelSummary.list(backend.get().catalog(), backend.stream(stream));
    }

    @POST
    @Path("{stream}/refit")
    @ResponseStatus(HttpURLConnection.HTTP_ACCEPTED)
    @Operation(operationId = "requestRefit", summary = "Ask for a refit")
    @APIResponse(
            responseCode = "202",
            description = "It is queued. The stream's status shows how it ends.",
            content = @Content(schema = @Schema(implementation = QueuedRefit.class)))
    public QueuedRefit refit(
            @RestPath String stream,
            @Parameter(description = "forecast, generate or match. Default: all.") @RestQuery @Nullable String task,
            @Parameter(description = "How long a fit may take, such as 3m. Default: the definition's.")
                    @RestQuery
                    @Nullable
                    String budget) {
        return new QueuedRefit(Refits.request(
                backend.get().cluster(),
                backend.stream(stream),
                task == null ? null : Task.of(task),
                budget == null ? null : Durations.parse(budget)));
    }

    @PUT
    @Path("{stream}/pin/{model}")
    @Operation(operationId = "pinModel", summary = "Pin a model, or the baseline")
    @APIResponse(responseCode = "200", description = "The stream's status.")
    public StreamStatus pin(
            @RestPath String stream, @Parameter(description = "A model's id, or 'baseline'.") @RestPath String model) {
        return change(stream, (writer, defined) -> writer.pin(defined, model));
    }

    @DELETE
    @Path("{stream}/pin")
    @Operation(operationId = "unpinModel", summary = "Unpin one task's model, or all")
    @APIResponse(responseCode = "200", description = "The stream's status.")
    public StreamStatus unpin(
            @RestPath String stream,
            @Parameter(description = "forecast, generate or match. Default: all.") @RestQuery @Nullable String task) {
        return change(
                stream,
                (writer, defined) -> (task == null ? List.of(Task.values()) : List.of(Task.of(task)))
                        .forEach(one -> writer.unpin(defined, one)));
    }

    private StreamStatus change(String name, BiConsumer<CatalogWriter, CatalogStream> action) {
        CatalogStream stream = backend.stream(name);
        Backend.Connected kafka = backend.get();
        try (CatalogWriter writer = new CatalogWriter(kafka.cluster(), kafka.catalog())) {
            action.accept(writer, stream);
        }
        return StreamStatus.of(kafka.catalog(), stream);
    }

    static RawValue json(SpecificRecord record) {
        return new RawValue(new String(PlainJson.encode(record), UTF_8));
    }
}
