package tfm.streamapp.web;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.apache.kafka.common.KafkaException;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tfm.core.InputException;
import tfm.service.HttpProblem;
import tfm.wire.codec.BadRecordException;
import tfm.wire.codec.Reason;

/** Turns every failure of a route into problem+json. */
public class Problems {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);

    @ServerExceptionMapper
    Response map(RuntimeException failure) {
        Response.StatusType status = status(failure);
        if (status == Response.Status.INTERNAL_SERVER_ERROR) {
            LOG.error("A request failed", failure);
        }
        HttpProblem problem = new HttpProblem(
                status.getStatusCode(),
                status.getReasonPhrase(),
                status == Response.Status.INTERNAL_SERVER_ERROR
                        ? "the service's log has the cause"
                        : failure.getMessage(),
                failure instanceof BadRecordException bad ? bad.reason().code() : null);
        return Response.status(status)
                .type(HttpProblem.MEDIA_TYPE)
                .entity(problem.toJson())
                .build();
    }

    private static Response.StatusType status(RuntimeException failure) {
        if (failure instanceof WebApplicationException refusal) {
            return refusal.getResponse().getStatusInfo();
        } else if (failure instanceof BadRecordException bad) {
            return bad.reason() == Reason.NO_MODEL ? Response.Status.CONFLICT : Response.Status.BAD_REQUEST;
        }
        return failure instanceof InputException
                ? Response.Status.BAD_REQUEST
                : failure instanceof KafkaException
                        ? Response.Status.SERVICE_UNAVAILABLE
                        : Response.Status.INTERNAL_SERVER_ERROR;
    }
}
