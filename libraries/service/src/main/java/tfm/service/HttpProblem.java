package tfm.service;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.vertx.ext.web.RoutingContext;
import org.jspecify.annotations.Nullable;

/**
 * The body of a failed request, in the form of RFC 9457.
 *
 * @param reason the code that a rejection of the same record would have
 */
public record HttpProblem(
        int status,
        String title,
        @Nullable String detail,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String reason) {
    public static final String MEDIA_TYPE = "application/problem+json";

    public String toJson() {
        return JsonNodeFactory.instance.pojoNode(this).toString();
    }

    /** As the answer to a request that no route has seen. */
    public void send(RoutingContext exchange) {
        exchange.response()
                .setStatusCode(status)
                .putHeader("Content-Type", MEDIA_TYPE)
                .end(toJson());
    }
}
