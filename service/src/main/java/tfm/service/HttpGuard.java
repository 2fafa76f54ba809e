package tfm.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.HttpURLConnection;
import java.security.MessageDigest;
import java.util.Objects;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import tfm.core.InputException;

/** Keeps the HTTP port from the network unless it has a token, or the operator has said that it needs none. */
@Singleton
public class HttpGuard {
    private static final int SHORTEST_TOKEN = 16;
    private static final int BEFORE_ALL_ROUTES = 1000;

    private final String token = System.getenv().getOrDefault("TFM_HTTP_TOKEN", "");

    /** Runs before the port is opened. */
    void check(@Observes StartupEvent event, @ConfigProperty(name = "quarkus.http.host") String host) {
        String problem = null;
        if (!token.isEmpty() && token.length() < SHORTEST_TOKEN) {
            problem = "TFM_HTTP_TOKEN must have at least " + SHORTEST_TOKEN + " characters";
        } else if (token.isEmpty()
                && !host.matches("localhost|127(\\.\\d+){3}|\\[?::1]?")
                && !"true".equals(System.getenv("TFM_HTTP_OPEN"))) {
            problem = "HTTP on " + host
                    + " would be open to the network; set TFM_HTTP_TOKEN, or TFM_HTTP_OPEN=true if something else guards it";
        }
        if (problem != null) {
            // An exception would get a stack trace, and an orderly exit waits for the start-up that this is part of.
            Runtime.getRuntime().halt(Startup.failed(new InputException(problem)));
        }
    }

    void guard(@Observes Filters filters) {
        if (!token.isEmpty()) {
            filters.register(this::filter, BEFORE_ALL_ROUTES);
        }
    }

    /** Health stays open, since probes often cannot send a header. */
    private void filter(RoutingContext exchange) {
        String sent = Objects.requireNonNullElse(exchange.request().getHeader("Authorization"), "");
        if (exchange.normalizedPath().matches("/q/health(/[a-z]*)?")
                || MessageDigest.isEqual(sent.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))) {
            exchange.next();
        } else {
            exchange.response()
                    .setStatusCode(HttpURLConnection.HTTP_UNAUTHORIZED)
                    .putHeader("WWW-Authenticate", "Bearer")
                    .putHeader("Content-Type", "application/problem+json")
                    .end(
                            "{\"status\":401,\"title\":\"Unauthorized\",\"detail\":\"send TFM_HTTP_TOKEN as 'Authorization: Bearer TOKEN'\"}");
        }
    }
}
