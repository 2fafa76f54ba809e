package tfm.streamapp.runtime;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.impl.RoutingContextInternal;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import tfm.service.HttpProblem;

/** Gathers a request's body before its route gets a thread. Routes share their threads with metrics and readiness, so stalled uploads would block all of them. */
@Singleton
public class Uploads {
    private static final int AFTER_THE_GUARD = 900;
    private static final int LARGEST = 10 << 20;
    /** Of each body, so many bytes take no room. So large uploads that stall keep no usual frame out. */
    private static final int FREE = 64 << 10;

    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final AtomicLong room = new AtomicLong(Runtime.getRuntime().maxMemory() / 8);

    void register(@Observes Filters filters) {
        filters.register(this::gather, AFTER_THE_GUARD);
    }

    private void gather(RoutingContext exchange) {
        HttpServerRequest request = exchange.request();
        if (request.isEnded() || request.method().name().matches("GET|HEAD")) {
            exchange.next();
            return;
        }
        Buffer body = Buffer.buffer();
        long timer = exchange.vertx()
                .setTimer(
                        PATIENCE.toMillis(),
                        id -> refuse(exchange, Response.Status.REQUEST_TIMEOUT, "the body took more than a minute"));
        exchange.addEndHandler(ended -> {
            exchange.vertx().cancelTimer(timer);
            room.addAndGet(charge(body.length()));
        });
        request.handler(piece -> {
                    int more = charge(body.length() + piece.length()) - charge(body.length());
                    if (body.length() + piece.length() > LARGEST) {
                        refuse(
                                exchange,
                                Response.Status.REQUEST_ENTITY_TOO_LARGE,
                                "the body has more than the limit of " + LARGEST + " bytes");
                    } else if (more > 0 && room.get() < more) {
                        refuse(
                                exchange,
                                Response.Status.SERVICE_UNAVAILABLE,
                                "too many uploads are under way; send it again later");
                    } else {
                        room.addAndGet(-more);
                        body.appendBuffer(piece);
                    }
                })
                .endHandler(ended -> {
                    exchange.vertx().cancelTimer(timer);
                    ((RoutingContextInternal) exchange).setBody(body);
                    exchange.next();
                })
                .resume();
        if ("100-continue".equalsIgnoreCase(request.getHeader("Expect"))) {
            exchange.response().writeContinue();
        }
    }

    private static void refuse(RoutingContext exchange, Response.Status status, String detail) {
        exchange.request().handler(ignored -> {}).endHandler(ignored -> {});
        exchange.response().putHeader("Connection", "close");
        new HttpProblem(status.getStatusCode(), status.getReasonPhrase(), detail, null).send(exchange);
    }

    private static int charge(int bytes) {
        return Math.max(0, bytes - FREE);
    }
}
