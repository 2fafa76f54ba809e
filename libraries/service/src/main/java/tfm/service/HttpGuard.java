package tfm.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.StartupEvent;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.HttpURLConnection;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import tfm.core.InputException;

/** Keeps the HTTP port from the network unless it has a token or is declared open, and keeps other sites' pages from using it. */
@Singleton
public class HttpGuard {
    private static final int SHORTEST_TOKEN = 16;
    private static final int BEFORE_ALL_ROUTES = 1000;
    private static final String LOOPBACK = "localhost|127(\\.\\d+){3}|\\[?::1]?";

    /** No site can have a name without a dot, or an address for its name. */
    private static final String PRIVATE = "[^.]*|[\\d.]+";

    /** Probes often cannot send a header, and the page must load before it can ask for the token. */
    private static final Pattern PUBLIC = Pattern.compile("/q/health(/[a-z]*)?|/|/index\\.html|/(assets|webjars)/.*");

    private final String token;
    private final String open;

    @Inject
    HttpGuard() {
        this(System.getenv());
    }

    HttpGuard(Map<String, String> variables) {
        token = variables.getOrDefault("TFM_HTTP_TOKEN", "");
        open = variables.getOrDefault("TFM_HTTP_OPEN", "");
    }

    /** Runs before the port is opened. */
    void check(@Observes StartupEvent event, @ConfigProperty(name = "quarkus.http.host") String host) {
        // An exception would get a stack trace, and an orderly exit waits for the start-up that this is part of.
        objection(host).ifPresent(problem -> Runtime.getRuntime().halt(Startup.failed(new InputException(problem))));
    }

    /** Why the port must not be opened on this address, if it must not. */
    Optional<String> objection(String host) {
        String problem = null;
        if (!token.isEmpty() && token.length() < SHORTEST_TOKEN) {
            problem = "TFM_HTTP_TOKEN must have at least " + SHORTEST_TOKEN + " characters";
        } else if (token.isEmpty() && !open.matches("true|private") && !host.matches(LOOPBACK)) {
            problem = "HTTP on " + host
                    + " would be open to the network; set TFM_HTTP_TOKEN, or TFM_HTTP_OPEN=true if something else guards it";
        }
        return Optional.ofNullable(problem);
    }

    void guard(@Observes Filters filters) {
        filters.register(this::filter, BEFORE_ALL_ROUTES);
    }

    void filter(RoutingContext exchange) {
        HttpServerRequest request = exchange.request();
        String sent = Objects.requireNonNullElse(request.getHeader("Authorization"), "");
        if (token.isEmpty()
                && !open.equals("true")
                && request.authority() != null
                && !request.authority().host().matches(open.equals("private") ? PRIVATE : LOOPBACK)) {
            // A site can point a name of its own at 127.0.0.1.
            refuse(
                    exchange,
                    HttpURLConnection.HTTP_FORBIDDEN,
                    "Forbidden",
                    "only localhost is served; behind a proxy, set TFM_HTTP_TOKEN or TFM_HTTP_OPEN=true");
        } else if (!request.method().name().matches("GET|HEAD") && isFromAnotherSite(request)) {
            refuse(
                    exchange,
                    HttpURLConnection.HTTP_FORBIDDEN,
                    "Forbidden",
                    "another site's page may not change anything here");
        } else if (token.isEmpty()
                || PUBLIC.matcher(exchange.normalizedPath()).matches()
                || MessageDigest.isEqual(sent.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))) {
            exchange.next();
        } else {
            exchange.response().putHeader("WWW-Authenticate", "Bearer");
            refuse(
                    exchange,
                    HttpURLConnection.HTTP_UNAUTHORIZED,
                    "Unauthorized",
                    "send TFM_HTTP_TOKEN as 'Authorization: Bearer TOKEN'");
        }
    }

    /** Only browsers send these headers, and a page cannot forge them. */
    private static boolean isFromAnotherSite(HttpServerRequest request) {
        String site = request.getHeader("Sec-Fetch-Site");
        String origin = request.getHeader("Origin");
        return site != null
                ? !site.matches("same-origin|none")
                : origin != null && !origin.replaceFirst("^https?://", "").equals(request.getHeader("Host"));
    }

    private static void refuse(RoutingContext exchange, int status, String title, String detail) {
        new HttpProblem(status, title, detail, null).send(exchange);
    }
}
