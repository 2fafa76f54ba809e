package tfm.catalog.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.InterruptException;
import tfm.core.InputException;

/** Calls to a Confluent-compatible schema registry. No message holds the password. */
public final class RegistryApi {
    private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final Duration TIMEOUT = Duration.ofSeconds(3);
    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpClient http;
    private final String base;
    private final Optional<String> credentials;

    /** The registry's answer. Its code is the HTTP status, or the finer one of an error's body. */
    record Answer(int code, JsonNode body) {
        String describe() {
            return "it answers " + code + " " + body.path("message").asText();
        }
    }

    RegistryApi(String url, Map<String, String> properties) {
        URI address = address(url);
        base = (address.getScheme() + "://" + address.getRawAuthority().replaceFirst(".*@", "") + address.getRawPath())
                .replaceFirst("/+$", "");
        RegistryAccess access = new RegistryAccess(properties);
        credentials = access.authorization(address);
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
        access.tls().ifPresent(client::sslContext);
        http = client.build();
    }

    public static URI address(String url) {
        String form =
                "the registry's address must be like http://HOST:8081 or https://USER:PASSWORD@HOST/PATH, with special characters percent-encoded";
        try {
            URI address = new URI(url);
            if (!url.matches("https?://[^/].*")
                    || address.getHost() == null
                    || address.getQuery() != null
                    || address.getFragment() != null) {
                throw new InputException(form);
            }
            return address;
        } catch (URISyntaxException e) {
            // The cause quotes the address.
            throw new InputException(form);
        }
    }

    Answer get(String path) {
        return call(request(path));
    }

    Answer post(String path, String schema) {
        return call(request(path)
                .header("Content-Type", MEDIA_TYPE)
                .POST(HttpRequest.BodyPublishers.ofString(
                        JSON.createObjectNode().put("schema", schema).toString())));
    }

    RegistryException failure(String cause) {
        return new RegistryException("the schema registry at " + base + " cannot be used: " + cause);
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(base + path)).header("Accept", MEDIA_TYPE + ", application/json");
        credentials.ifPresent(header -> request.header("Authorization", header));
        return request;
    }

    private Answer call(HttpRequest.Builder request) {
        // The request's own timeout would not cover a body that stalls.
        Future<HttpResponse<byte[]>> call = http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        try {
            HttpResponse<byte[]> response = call.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            if (response.statusCode() == HttpURLConnection.HTTP_UNAUTHORIZED) {
                throw failure(
                        credentials.isEmpty()
                                ? "it wants a user and a password, or a token"
                                : "it refuses the user, the password or the token");
            }
            JsonNode body = parse(response.body());
            return new Answer(body.path("error_code").asInt(response.statusCode()), body);
        } catch (ExecutionException e) {
            throw failure(
                    e.getCause() instanceof ConnectException ? "nothing answers there" : String.valueOf(e.getCause()));
        } catch (TimeoutException e) {
            call.cancel(true);
            throw failure("it gave no answer in " + TIMEOUT.toSeconds() + " s");
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    /** A proxy's error page is no JSON. */
    private static JsonNode parse(byte[] body) {
        try {
            return JSON.readTree(body);
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }
}
