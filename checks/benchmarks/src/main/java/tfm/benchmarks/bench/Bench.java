package tfm.benchmarks.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.dependence.Dependence;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.ScenarioFlow;
import tfm.core.forecast.dependence.ScenarioNetwork;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.model.Model;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.io.StreamFiles;

/** Runs the product and its peers as whole commands. Fitted models stay in the work folder for the next run. */
public record Bench(Path root, Path data, String python, Map<String, String> variables) {
    /** What a command printed, and how long it took from start to end. */
    public record Timed(String output, double seconds) {
        public JsonNode json() throws IOException {
            return new ObjectMapper().readTree(output);
        }
    }

    /** In the checkout that this jar was built in. */
    public static Bench of(Path data, String python) throws IOException, URISyntaxException {
        Path jar = Path.of(
                Bench.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        Bench bench = new Bench(jar.resolve("../../../..").normalize(), data.toAbsolutePath(), python, Map.of());
        Files.createDirectories(bench.work(""));
        return bench;
    }

    /** The same for another checkout of the product. */
    public Bench in(Path checkout) throws IOException {
        Bench other = new Bench(checkout.toRealPath(), data, python, variables);
        Files.createDirectories(other.work(""));
        return other;
    }

    /** The same, but its commands have this variable. */
    public Bench with(String variable, String value) {
        return new Bench(root, data, python, Map.of(variable, value));
    }

    public Path work(String name) {
        return root.resolve("checks/benchmarks/target/work").resolve(name);
    }

    public Timed tfm(Object... arguments) throws IOException, InterruptedException {
        return run(launcher(arguments));
    }

    /** A script of the folder {@code peers}. */
    public Timed peer(String script, Object... arguments) throws IOException, InterruptedException {
        return run(
                command(List.of(python, root.resolve("checks/benchmarks/peers").resolve(script)), arguments));
    }

    /** The command, not yet started. */
    public ProcessBuilder launcher(Object... arguments) {
        ProcessBuilder launcher = command(List.of(root.resolve("tfm")), arguments);
        launcher.environment().putAll(variables);
        return launcher;
    }

    /** A forecaster of pems08, as a short fit leaves it. */
    public Path fittedForecaster() throws IOException, InterruptedException {
        return fitted("pems08", "forecast", data.resolve("pems08/stream.yaml"), data.resolve("pems08/frames.npy"), 500);
    }

    /** The same with a flow. */
    public Path forecaster() throws IOException, InterruptedException {
        return withAllParts(fittedForecaster());
    }

    /** A short fit can switch the network and the flow off, so this copy gets untrained ones, which take as long as any. */
    public Path withAllParts(Path forecaster) throws IOException {
        Model model = Model.decode(Files.readAllBytes(forecaster));
        FlowForecaster fitted = model.forecaster();
        QuantileModel quantiles = (QuantileModel) fitted.marginals();
        QuantileModel marginals = quantiles.network() == null ? quantiles.with(Parameters.initial(0)) : quantiles;
        SignalStream stream = model.stream();
        Gaussian start = (Gaussian) fitted.dependence().gaussian();
        Dependence flow = fitted.dependence() instanceof ScenarioFlow own
                ? own
                : new ScenarioFlow(
                        stream,
                        start,
                        new ScenarioNetwork(
                                stream,
                                start.trained(),
                                Collections.nCopies(
                                        start.trained().isLocal() ? 0 : 2,
                                        stream.domain().laplacian()),
                                Parameters.initial(0)));
        return Files.write(
                work("whole-" + forecaster.getFileName()),
                Model.of(
                                model.stream(),
                                new FlowForecaster(marginals, fitted.calibration(), flow),
                                null,
                                model.seen(),
                                model.validation())
                        .encode());
    }

    public List<float[]> pems08() throws IOException, InterruptedException {
        return frames(Model.decode(Files.readAllBytes(fittedForecaster())), data.resolve("pems08/frames.npy"));
    }

    /** A generator of the brain's target frames. */
    public Path generator() throws IOException, InterruptedException {
        return fitted(
                "brain", "generate", data.resolve("brain/target.yaml"), data.resolve("brain/target-train.npy"), 1500);
    }

    /** A model's stream's frames, with NaN for the missing values. */
    public static List<float[]> frames(Model model, Path file) {
        return StreamFiles.frames(model.stream(), file, note -> {});
    }

    /** Throws unless the command succeeds. Its notes go to a file. */
    public Timed run(ProcessBuilder command) throws IOException, InterruptedException {
        Path log = work("command.log");
        long began = System.nanoTime();
        Process process = command.redirectError(log.toFile()).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException(command.command() + " failed: " + Files.readString(log));
        }
        return new Timed(output, (System.nanoTime() - began) / 1e9);
    }

    /** Fits a model, unless one of this name is in the work folder. */
    public Path fitted(String name, String task, Path definition, Path frames, int iterations)
            throws IOException, InterruptedException {
        Path model = work(name + ".safetensors");
        if (!Files.exists(model)) {
            tfm(
                    "fit",
                    definition,
                    "--task",
                    task,
                    "--frames",
                    frames,
                    "--set",
                    "flow.training.iterations=" + iterations,
                    "--out",
                    model);
        }
        return model;
    }

    private static ProcessBuilder command(List<Object> program, Object... arguments) {
        return new ProcessBuilder(Stream.concat(program.stream(), Arrays.stream(arguments))
                .map(Object::toString)
                .toList());
    }
}
