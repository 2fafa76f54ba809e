package tfm.streamapp.web;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import tfm.catalog.CatalogStream;
import tfm.catalog.report.ModelSummary;
import tfm.catalog.report.StreamStatus;
import tfm.core.spectrum.Basis;
import tfm.streamapp.recent.Rejected;

/** The routes behind the page. They change with it, and are no part of the API. */
@Path("/dashboard")
@Produces(MediaType.APPLICATION_JSON)
public class DashboardResource {
    private static final Duration TICK = Duration.ofMillis(400);

    /** So many ticks apart an event comes anyway, which keeps proxies from closing the stream. */
    private static final int HEARTBEAT = 12;

    private final Backend backend;

    /** All browsers share one look at Kafka for each tick, and there is none while no one watches. */
    private final Multi<String> versions;

    DashboardResource(Backend backend) {
        this.backend = backend;
        versions = Multi.createFrom()
                .ticks()
                .every(TICK)
                .onOverflow()
                .drop()
                .emitOn(Infrastructure.getDefaultWorkerPool(), 1)
                .map(tick -> version() + "/" + tick / HEARTBEAT)
                .skip()
                .repetitions()
                .broadcast()
                .withCancellationAfterLastSubscriberDeparture()
                .toAtLeast(1);
    }

    /** An event only says that something is new, and the page then asks for it. A browser that does not keep up misses events, and has no queue. */
    @GET
    @Path("events")
    @Produces(MediaType.SERVER_SENT_EVENTS)
    public Multi<String> events() {
        return versions.onOverflow().drop();
    }

    @GET
    @Path("rejections")
    public List<Rejected> rejections() {
        return backend.get().recent().rejections();
    }

    @GET
    @Path("{stream}/network")
    public NetworkView network(@RestPath String stream) {
        CatalogStream defined = backend.stream(stream);
        return NetworkView.of(defined, backend.get().catalog().snapshot().sketch(defined));
    }

    @GET
    @Path("{stream}/modes/{mode}")
    public float[] mode(@RestPath String stream, @RestPath int mode) {
        Basis basis = backend.stream(stream).signalStream().basis();
        if (mode < 0 || mode >= basis.modes()) {
            throw new NotFoundException("the modes of " + stream + " are 0 to " + (basis.modes() - 1));
        }
        return NetworkView.mode(basis, mode);
    }

    /** The value is the place in a frame of the chosen element and channel. Without a series, it is the first. */
    @GET
    @Path("{stream}/view")
    public StreamView view(@RestPath String stream, @RestQuery @DefaultValue("") String series, @RestQuery int value) {
        CatalogStream defined = backend.stream(stream);
        Backend.Connected kafka = backend.get();
        List<String> all = kafka.recent().series(defined);
        String chosen = all.contains(series) || all.isEmpty() ? series : all.get(0);
        return new StreamView(
                StreamStatus.of(kafka.catalog(), defined),
                NetworkView.id(defined, kafka.catalog().snapshot().sketch(defined)),
                Instant.now().toString(),
                all,
                chosen,
                ModelSummary.list(kafka.catalog(), defined),
                kafka.recent()
                        .snapshot(defined, chosen)
                        .map(snapshot -> new SeriesView(
                                        defined.signalStream(),
                                        snapshot,
                                        Math.floorMod(
                                                value, defined.signalStream().values()))
                                .live())
                        .orElse(null));
    }

    private String version() {
        try {
            return Long.toString(backend.get().recent().version());
        } catch (KafkaException | ServiceUnavailableException e) {
            return "away";
        }
    }
}
