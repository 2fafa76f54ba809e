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
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;
import tfm.catalog.CatalogStream;
import tfm.catalog.CatalogWriter;
import tfm.catalog.client.Topic;
import tfm.catalog.refit.Refits;
import tfm.catalog.report.ModelSummary;
import tfm.catalog.report.StreamStatus;
import tfm.core.definition.Durations;
import tfm.core.definition.Task;
import tfm.streamapp.recent.RecentSeries;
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

            RawValue definition,

            String layout,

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
    public List<StreamStatus> streams() {
        return StreamStatus.list(backend.catalog());
    }

    @GET
    @Path("{stream}")
    public StreamDetails stream(@RestPath String stream) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        return new StreamDetails(
                StreamStatus.of(kafka.catalog(), defined),
                new RawValue(defined.definition().toJson()),
                defined.signalStream().layout().id(),
                defined.signalStream().layout().elements(),
                List.copyOf(kafka.recent().listing().series(defined).keySet()));
    }

    @POST
    @Path("{stream}/frames")
    @ResponseStatus(HttpURLConnection.HTTP_ACCEPTED)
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
    public List<RawValue> samples(@RestPath String stream, @RestQuery @DefaultValue("") String series, byte[] body) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        byte[] request = kafka.direct()
                .parse(body)
                .put("stream", stream)
                .put("id", "http")
                .toString()
                .getBytes(UTF_8);
        Optional<RecentSeries> own = series.isEmpty() ? Optional.empty() : Optional.of(kafka.series(defined, series));
        return backend.inTurn(() -> kafka
                .direct()
                .samples(
                        request,
                        ThreadLocalRandom.current().nextLong(SEEDS),
                        () -> own.stream()
                                .flatMap(one -> one.frames().stream())
                                .map(SeriesSnapshot.Seen::readings)
                                .toList())
                .stream()
                .map(StreamsResource::json)
                .toList());
    }

    @GET
    @Path("{stream}/models")
    public List<ModelSummary> models(@RestPath String stream) {
        return ModelSummary.list(backend.get().catalog(), backend.stream(stream));
    }

    @POST
    @Path("{stream}/refit")
    @ResponseStatus(HttpURLConnection.HTTP_ACCEPTED)
    public QueuedRefit refit(
            @RestPath String stream, @RestQuery @Nullable String task, @RestQuery @Nullable String budget) {
        return new QueuedRefit(Refits.request(
                backend.get().cluster(),
                backend.stream(stream),
                task == null ? null : Task.of(task),
                budget == null ? null : Durations.parse(budget)));
    }

    @PUT
    @Path("{stream}/pin/{model}")
    public StreamStatus pin(@RestPath String stream, @RestPath String model) {
        return change(stream, (writer, defined) -> writer.pin(defined, model));
    }

    @DELETE
    @Path("{stream}/pin")
    public StreamStatus unpin(@RestPath String stream, @RestQuery @Nullable String task) {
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
