package tfm.system;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** An HTTP proxy on loopback that serves several ports under one path. The requests for each route go to them in turn. */
final class Proxy implements AutoCloseable {
    private static final String PATH = "/tfm";

    /** Each port that answered, with the path. */
    final Set<String> answered = ConcurrentHashMap.newKeySet();

    /** Whether it answers as for services that are down. */
    volatile boolean away;

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final Map<String, AtomicInteger> turns = new ConcurrentHashMap<>();
    private final List<Integer> ports;

    Proxy(Integer... ports) throws IOException {
        this.ports = List.of(ports);
        server.setExecutor(threads);
        server.createContext(PATH, this::pass);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + PATH + "/";
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void pass(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (away) {
                exchange.sendResponseHeaders(502, -1);
                return;
            }
            String path = exchange.getRequestURI().getPath().substring(PATH.length());
            int port = ports.get(
                    turns.computeIfAbsent(path, key -> new AtomicInteger()).getAndIncrement() % ports.size());
            HttpResponse<InputStream> answer =
                    client.send(request(exchange, port), HttpResponse.BodyHandlers.ofInputStream());
            answered.add(port + path);
            for (String name : List.of("Content-Type", "Content-Security-Policy")) {
                answer.headers()
                        .firstValue(name)
                        .ifPresent(value -> exchange.getResponseHeaders().set(name, value));
            }
            exchange.sendResponseHeaders(answer.statusCode(), 0);
            try (InputStream body = answer.body()) {
                byte[] buffer = new byte[1 << 16];
                for (int count = body.read(buffer); count >= 0; count = body.read(buffer)) {
                    exchange.getResponseBody().write(buffer, 0, count);
                    exchange.getResponseBody().flush();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static HttpRequest request(HttpExchange exchange, int port) throws IOException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port
                        + exchange.getRequestURI().toString().substring(PATH.length())))
                .method(
                        exchange.getRequestMethod(),
                        HttpRequest.BodyPublishers.ofByteArray(
                                exchange.getRequestBody().readAllBytes()));
        for (String name : List.of("Authorization", "Content-Type", "Origin", "Sec-Fetch-Site")) {
            exchange.getRequestHeaders().getOrDefault(name, List.of()).forEach(value -> request.header(name, value));
        }
        return request.build();
    }
}
