package tfm.streamapp.web;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.ServiceUnavailableException;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.jboss.resteasy.reactive.ResponseHeader;
import tfm.catalog.Catalog;
import tfm.catalog.report.StreamStatus;
import tfm.core.definition.StreamDefinition;
import tfm.streamapp.recent.ReadModel;
import tfm.streamapp.recent.Rejected;

/** The routes behind the page that are about all streams. They change with it, and are no part of the API. */
@Path("/dashboard")
@Produces(MediaType.APPLICATION_JSON)
public class DashboardResource {
    private static final Duration TICK = Duration.ofMillis(400);

    /** So many ticks apart an event comes anyway, which keeps proxies from closing the stream. */
    private static final int HEARTBEAT = 12;

    private final Backend backend;

    /** All browsers share one look at Kafka for each tick, and there is none while no one watches. */
    private final Multi<String> versions;

    /** All streams, and the service's clock in epoch milliseconds. */
    public record Overview(long clock, List<StreamOverview> streams, List<Rejected> rejections) {}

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
    @ResponseHeader(name = "X-Accel-Buffering", value = "no") // Or nginx would hold the events back.
    public Multi<String> events() {
        return versions.onOverflow().drop();
    }

    /** No large stream is loaded for this. */
    @GET
    @Path("overview")
    public Overview overview() {
        Catalog catalog = backend.catalog();
        ReadModel.Listing recent = backend.get().recent().listing();
        List<Rejected> rejections = backend.get().recent().outputs().rejections();
        Instant now = Instant.now();
        return new Overview(
                now.toEpochMilli(),
                StreamStatus.list(catalog).stream()
                        .flatMap(status -> catalog.snapshot().entry(status.name()).stream()
                                .map(entry -> {
                                    if (status.problem() != null) {
                                        return StreamOverview.damaged(status);
                                    }
                                    StreamDefinition definition = StreamDefinition.parse(entry.getDefinition());
                                    return StreamOverview.of(
                                            status,
                                            definition,
                                            new StreamOverview.Signs(
                                                    recent.series(entry::getIncarnation),
                                                    recent.firing(entry::getIncarnation, definition),
                                                    rejections,
                                                    now));
                                }))
                        .sorted(StreamOverview.BY_ATTENTION)
                        .toList(),
                rejections);
    }

    private String version() {
        try {
            return Long.toString(backend.get().recent().outputs().version());
        } catch (KafkaException | ServiceUnavailableException e) {
            return "away";
        }
    }
}
