package tfm.core.model;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.QuantileForecaster;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Generator;
import tfm.core.transport.Matcher;
import tfm.core.transport.Transport;

/** A model for one task, and the one file that holds it, with its definition, domain and basis. */
public final class Model {
    private static final String SERIES = "trainedThrough.";

    private static final String VALIDATION = "validation.";
    private static final String HASHES = "seenFrames";

    private final byte[] file;
    private final String id;
    private final Task task;
    private final SignalStream stream;
    private final SeenFrames seen;
    private final SortedMap<String, Double> validation = new TreeMap<>();

    /** The forecaster, generator or matcher, as the task says. */
    private final Object worker;

    private Model(byte[] file, SafeTensors content, Task task, SignalStream stream, SeenFrames seen, Object worker) {
        this.file = file;
        this.id = Hashes.id(file);
        this.task = task;
        this.stream = stream;
        this.seen = seen;
        this.worker = worker;
        content.texts(VALIDATION).forEach((name, score) -> validation.put(name, Double.valueOf(score)));
    }

    /** With its scores on the validation frames, by name. */
    public static Model of(
            SignalStream stream, QuantileForecaster forecaster, SeenFrames seen, Map<String, Double> validation) {
        return of(stream, Task.FORECAST, seen, forecaster, content -> {
            ForecasterFile.write(forecaster, content);
            validation.forEach((name, score) -> content.put(VALIDATION + name, score.toString()));
        });
    }

    public static Model of(Generator generator, SeenFrames seen) {
        return of(
                generator.flow().stream(),
                Task.GENERATE,
                seen,
                generator,
                content -> TransportFile.write(generator, content));
    }

    public static Model of(Matcher matcher, SeenFrames seen) {
        return of(matcher.flow().stream(), Task.MATCH, seen, matcher, content -> TransportFile.write(matcher, content));
    }

    private static Model of(
            SignalStream stream, Task task, SeenFrames seen, Object worker, Consumer<SafeTensors> writer) {
        SafeTensors content = DomainFile.write(stream);
        content.put("task", task.label());
        content.put(
                "definition",
                stream.with(task, stream.recipe(task)).definition().toJson());
        content.put("trainedThrough", seen.newest().toString());
        seen.bySeries().forEach((series, time) -> content.put(SERIES + series, time.toString()));
        if (!seen.hashes().isEmpty()) {
            content.put(
                    HASHES,
                    seen.hashes().stream().mapToInt(Integer::intValue).sorted().toArray());
        }
        writer.accept(content);
        return new Model(content.encode(), content, task, stream, seen, worker);
    }

    public static Model decode(byte[] file) {
        SafeTensors content = DomainFile.open(file);
        SignalStream stream = DomainFile.read(StreamDefinition.parse(content.text("definition")), content);
        Map<String, Instant> bySeries = new TreeMap<>();
        content.texts(SERIES).forEach((series, time) -> bySeries.put(series, Instant.parse(time)));
        SeenFrames seen = new SeenFrames(
                Instant.parse(content.text("trainedThrough")),
                bySeries,
                content.has(HASHES)
                        ? Arrays.stream(content.ints(HASHES)).boxed().collect(Collectors.toSet())
                        : Set.of());
        Task task = Task.of(content.text("task"));
        Object worker = switch (task) {
            case FORECAST ->
                content.text(DomainFile.VERSION_KEY).equals(DomainFile.FIRST_VERSION)
                        ? EncoderFile.read(stream, content)
                        : ForecasterFile.read(stream, content);
            case GENERATE -> TransportFile.generator(stream, content);
            case MATCH -> TransportFile.matcher(stream, content);
        };
        return new Model(file.clone(), content, task, stream, seen, worker);
    }

    public byte[] encode() {
        return file.clone();
    }

    /** The start of the file's SHA-256. */
    public String id() {
        return id;
    }

    public Task task() {
        return task;
    }

    public SignalStream stream() {
        return stream;
    }

    /** The time of the newest frame that training, early stopping or calibration has seen. */
    public Instant trainedThrough() {
        return seen.newest();
    }

    public SeenFrames seen() {
        return seen;
    }

    /** A forecaster's scores on the validation frames, from before it trained on them. Empty for other models, and in format 1. */
    public SortedMap<String, Double> validation() {
        return Collections.unmodifiableSortedMap(validation);
    }

    /** Refuses a model of another task. */
    public FlowForecaster forecaster() {
        require(Task.FORECAST);
        return (FlowForecaster) worker;
    }

    /** Refuses a model of another task. */
    public Generator generator() {
        require(Task.GENERATE);
        return (Generator) worker;
    }

    /** Refuses a model of another task. */
    public Matcher matcher() {
        require(Task.MATCH);
        return (Matcher) worker;
    }

    /** A generator's or a matcher's flow. */
    public Transport transport() {
        return task == Task.MATCH ? matcher().flow() : generator().flow();
    }

    /** New frames. The first ones are the same however many are asked for. */
    public float[][] sample(int count, long seed) {
        return generator()
                .sample(stream.definition(), seed, 0, count, generator().units().usual(), null);
    }

    /** Each frame of one series as it would be in the target's distribution. */
    public float[][] match(float[][] frames, long seed) {
        List<float[]> readings = Arrays.stream(frames).map(stream::readings).toList();
        return matcher().match(stream.definition(), seed, 0, readings, 0);
    }

    /** Refuses a model of another task. */
    public void require(Task wanted) {
        if (task != wanted) {
            throw new InputException("model " + id + " was fitted to " + task.label() + ", not to " + wanted.label());
        }
    }
}
