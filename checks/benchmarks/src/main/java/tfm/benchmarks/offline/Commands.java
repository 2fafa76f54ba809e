package tfm.benchmarks.offline;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import tfm.benchmarks.bench.Bench;
import tfm.benchmarks.bench.Broker;
import tfm.benchmarks.bench.Figure;

/** Whole commands, from the start of the launcher to its end. A result that differs from the peer's is an error. */
public record Commands(Bench bench) {
    private static final int SAMPLES = 200_000;
    private static final int TEST_FRAMES = 238;
    private static final double WORST_W1 = 6.6;

    public List<Figure> generate() throws IOException, InterruptedException {
        Path samples = bench.work("samples.npy");
        double seconds = bench.tfm("generate", bench.generator(), "--count", SAMPLES, "--out", samples)
                .seconds();
        // The first samples are the same however many are drawn.
        bench.tfm("generate", bench.generator(), "--count", TEST_FRAMES, "--out", samples);
        double w1 = bench.tfm("compare", samples, bench.data().resolve("brain/target-test.npy"), "--json")
                .json()
                .path("w1")
                .asDouble();
        check(w1 <= WORST_W1, "the samples' W1 is " + w1);
        Map.Entry<String, JsonNode> faster = bench.peer(
                        "sampler.py", bench.data().resolve("brain/laplacian.npy"), 2000)
                .json()
                .propertyStream()
                .max(Comparator.comparingDouble(library -> library.getValue().asDouble()))
                .orElseThrow();
        return List.of(new Figure(
                "`tfm generate`, 200,000 brain samples, W1 " + Figure.rounded(w1),
                "samples/s",
                SAMPLES / seconds,
                "the paper's sampler on " + faster.getKey(),
                faster.getValue().asDouble(),
                50));
    }

    public List<Figure> compare() throws IOException, InterruptedException {
        Path a = bench.work("a.npy");
        Path b = bench.work("b.npy");
        bench.peer("rows.py", bench.data().resolve("pems08/frames.npy"), 0, 3000, a);
        bench.peer("rows.py", bench.data().resolve("pems08/frames.npy"), 9000, 12_000, b);
        Bench.Timed ours = bench.tfm("compare", a, b, "--json");
        Bench.Timed theirs = bench.peer("distances.py", a, b);
        for (String distance : List.of("w1", "w2")) {
            check(
                    Math.abs(ours.json().path(distance).asDouble()
                                            / theirs.json().path(distance).asDouble()
                                    - 1)
                            < 1e-9,
                    ours.output() + " differs from " + theirs.output());
        }
        return List.of(new Figure(
                "`tfm compare`, 3,000 pems08 frames a side", "s", ours.seconds(), "SciPy", theirs.seconds(), 1));
    }

    public List<Figure> modes() throws IOException, InterruptedException {
        Bench.Timed ours = bench.tfm("basis", bench.data().resolve("ocean/stream.yaml"), "--json");
        JsonNode theirs = bench.peer("modes.py", bench.data().resolve("ocean")).json();
        JsonNode found = ours.json().path("eigenvalues");
        for (int i = 0; i < theirs.path("eigenvalues").size(); i++) {
            check(
                    Math.abs(found.path(i).asDouble()
                                    - theirs.at("/eigenvalues/" + i).asDouble())
                            < 1e-8,
                    "eigenvalue " + i + " differs");
        }
        return List.of(new Figure(
                "`tfm basis`, 500 modes of ocean",
                "s",
                ours.seconds(),
                "`eigsh` alone",
                theirs.path("seconds").asDouble(),
                2));
    }

    public List<Figure> start() throws IOException, InterruptedException {
        List<Figure> figures = new ArrayList<>();
        try (Broker broker = new Broker(bench)) {
            Path small = Files.writeString(bench.work("small.yaml"), "name: small\ndomain: {grid: [6, 8]}\n");
            bench.tfm("define", small, "--bootstrap", broker.bootstrap());
            List<List<Object>> commands = List.of(
                    List.of("--help"),
                    List.of("fit", "--help"),
                    List.of("topics"),
                    List.of("basis", small),
                    List.of("status", "--bootstrap", broker.bootstrap()));
            for (List<Object> command : commands) {
                double[] seconds = new double[5];
                for (int run = 0; run < seconds.length; run++) {
                    seconds[run] = bench.tfm(command.toArray()).seconds();
                }
                String name = command.get(0) + (command.indexOf("--help") > 0 ? " --help" : "");
                figures.add(new Figure("`tfm " + name + "`", "s", Figure.percentile(seconds, 0.5), "a second", 1, 1));
            }
        }
        return figures;
    }

    private static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }
}
