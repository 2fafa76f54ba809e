package tfm.core.model;

import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Transport;

/** A model for one task, and the one file that holds it, with its definition, domain and basis. */
public final class Model {
    private static final String SERIES = "trainedThrough.";

    private final byte[] file;
    private final String id;
    private final Task task;
    private final SignalStream stream;
    private final SeenFrames seen;
    private final @Nullable FlowForecaster forecaster;
    private final @Nullable Transport transport;

    private Model(
            byte[] file,
            SignalStream stream,
            SeenFrames seen,
            @Nullable FlowForecaster forecaster,
            @Nullable Transport transport) {
        this.file = file;
        this.id = Hashes.id(file);
        this.task = transport == null ? Task.FORECAST : transport.task();
        this.stream = stream;
        this.seen = seen;
        this.forecaster = forecaster;
        this.transport = transport;
    }

    public static Model of(SignalStream stream, FlowForecaster forecaster, SeenFrames seen) {
        SafeTensors content = header(stream, Task.FORECAST, seen);
        ForecasterFile.write(forecaster, content);
        return new Model(content.encode(), stream, seen, forecaster, null);
    }

    public static Model of(Transport transport, SeenFrames seen) {
        SafeTensors content = header(transport.stream(), transport.task(), seen);
        TransportFile.write(transport, content);
        return new Model(content.encode(), transport.stream(), seen, null, transport);
    }

    public static Model decode(byte[] file) {
        SafeTensors content = DomainFile.open(file);
        SignalStream stream = DomainFile.read(StreamDefinition.parse(content.text("definition")), content);
        Map<String, Instant> bySeries = new TreeMap<>();
        content.texts(SERIES).forEach((series, time) -> bySeries.put(series, Instant.parse(time)));
        SeenFrames seen = new SeenFrames(Instant.parse(content.text("trainedThrough")), bySeries);
        Task task = Task.of(content.text("task"));
        return task == Task.FORECAST
                ? new Model(file.clone(), stream, seen, ForecasterFile.read(stream, content), null)
                : new Model(file.clone(), stream, seen, null, TransportFile.read(stream, task, content));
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

    /** Refuses a model of another task. */
    public FlowForecaster forecaster() {
        require(Task.FORECAST);
        return Objects.requireNonNull(forecaster);
    }

    /** Refuses a model of another task than this one, which is to generate or to match. */
    public Transport transport(Task wanted) {
        require(wanted);
        return Objects.requireNonNull(transport);
    }

    /** New frames. The first ones are the same however many are asked for. */
    public float[][] sample(int count, long seed) {
        return transport(Task.GENERATE).sample(stream.definition(), seed, 0, count);
    }

    /** Each frame as it would be in the target's distribution. */
    public float[][] match(float[][] frames, long seed) {
        return transport(Task.MATCH).match(stream.definition(), seed, 0, frames);
    }

    /** Refuses a model of another task. */
    public void require(Task wanted) {
        if (task != wanted) {
            throw new InputException("model " + id + " was fitted to " + task.label() + ", not to " + wanted.label());
        }
    }

    private static SafeTensors header(SignalStream stream, Task task, SeenFrames seen) {
        SafeTensors content = DomainFile.write(stream);
        content.put("task", task.label());
        content.put(
                "definition",
                stream.with(task, stream.recipe(task)).definition().toJson());
        content.put("trainedThrough", seen.newest().toString());
        seen.bySeries().forEach((series, time) -> content.put(SERIES + series, time.toString()));
        return content;
    }
}
