package tfm.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Two stream-apps with a token behind one proxy, and small streams of a road for them. No trainer runs. */
final class Site implements AutoCloseable {
    static final String TOKEN = "sixteen-letters-or-more";

    /** Six sensors in a row, a to f, of which the first two have names. */
    static final String ROAD = """
            domain: {edges: edges.csv, nodes: nodes.csv}
            unit: km/h
            period: 5m
            min: 0
            forecast: {context: 4, horizon: 3}
            flow: {steps: 0, training: {width: 8, iterations: 2}}
            """;

    final Stack stack;
    final Proxy proxy;
    final List<Stack> instances;
    private final List<TfmProcess> services;

    Site(Path folder) throws IOException {
        Files.writeString(folder.resolve("edges.csv"), "from,to\na,b\nb,c\nc,d\nd,e\ne,f\n");
        Files.writeString(folder.resolve("nodes.csv"), "id,name\na,Pont_Neuf\nb,Rue de l'École\nc,c\nd,d\ne,e\nf,f\n");
        stack = Shared.prefix(folder, "site.").withTopics();
        instances = List.of(new Stack(folder, stack.kafka), new Stack(folder, stack.kafka));
        instances.forEach(instance -> instance.variables.put("TFM_HTTP_TOKEN", TOKEN));
        services = List.of(
                instances.get(0).serve("--state-dir", "first"), instances.get(1).serve("--state-dir", "second"));
        proxy = new Proxy(instances.get(0).httpPort, instances.get(1).httpPort);
    }

    /** Sends the rows from one up to another. In each, every sensor reads the row's number. */
    void send(String stream, String series, int from, int to, boolean backfill) {
        stack.send(
                stream,
                series,
                from,
                backfill,
                IntStream.range(from, to)
                        .mapToObj(row -> new float[] {row, row, row, row, row, row})
                        .toArray(float[][]::new));
    }

    /** The body of one instance's answer, which must have this status. */
    JsonNode call(int instance, String method, String path, String body, int status)
            throws IOException, InterruptedException {
        HttpResponse<String> answer =
                instances.get(instance).http(method, path, body, "Authorization", "Bearer " + TOKEN);
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
        return new ObjectMapper().readTree(answer.body());
    }

    JsonNode get(int instance, String path) throws IOException, InterruptedException {
        return call(instance, "GET", path, "", 200);
    }

    /** Fits a forecaster for a stream that is defined, and publishes it. Returns its id. */
    String publish(String stream, float[][] frames) throws IOException {
        Path table = Files.write(
                stack.folder.resolve(stream + ".csv"),
                Stream.concat(
                                Stream.of("time,a,b,c,d,e,f"),
                                IntStream.range(0, frames.length)
                                        .mapToObj(row -> Formats.time(row) + ","
                                                + IntStream.range(0, frames[row].length)
                                                        .mapToObj(value -> Float.toString(frames[row][value]))
                                                        .collect(Collectors.joining(","))))
                        .toList());
        Path model = stack.folder.resolve(stream + ".safetensors");
        stack.json(
                "fit", stack.folder.resolve(stream + ".yaml"), "--task", "forecast", "--frames", table, "--out", model);
        return stack.json("publish", stream, model).path("id").asText();
    }

    @Override
    public void close() throws InterruptedException {
        proxy.close();
        for (TfmProcess service : services) {
            service.close();
        }
    }
}
