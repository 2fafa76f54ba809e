package tfm.streamapp.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import tfm.catalog.Fixture;
import tfm.streamapp.InProcess;

/** The routes of a service that runs in this process. Their answers and problems are read as a client would see them. */
final class Routes implements AutoCloseable {
    private static final ObjectMapper JSON =
            new ObjectMapper().findAndRegisterModules().disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS);

    final InProcess service;
    final StreamsResource streams;
    final ForecastsResource forecasts;
    final ElementsResource elements;

    Routes(Path state, List<Fixture.Stored> stored) throws Exception {
        service = new InProcess(state, stored);
        streams = new StreamsResource(service.backend);
        forecasts = new ForecastsResource(service.backend);
        elements = new ElementsResource(service.backend);
    }

    static JsonNode json(Object answer) throws IOException {
        return JSON.readTree(JSON.writeValueAsString(answer));
    }

    /** JSON in single quotes. */
    static byte[] body(String json) {
        return json.replace('\'', '"').getBytes(UTF_8);
    }

    /** The status and the detail of a call that fails, such as "404 there is no stream 'x'". */
    static String problem(ThrowingCallable call) throws IOException {
        Response answer = new Problems().map(catchThrowableOfType(RuntimeException.class, call));
        assertThat(answer.getMediaType()).hasToString("application/problem+json");
        return answer.getStatus() + " "
                + JSON.readTree(answer.getEntity().toString()).path("detail").asText();
    }

    @Override
    public void close() {
        service.close();
    }
}
