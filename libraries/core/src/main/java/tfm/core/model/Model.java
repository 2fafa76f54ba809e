package tfm.core.model;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.fill.SeriesFill;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.StepForecast;
import tfm.core.forecast.WhatIf;
import tfm.core.forecast.marginal.Part;
import tfm.core.forecast.quantile.Checkpoint;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.legacy.OldModels;
import tfm.core.question.Answer;
import tfm.core.question.Question;
import tfm.core.score.Anomaly;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Generator;
import tfm.core.transport.Matcher;
import tfm.core.transport.Transport;

/** A model for one task, and the one file that holds it, with its definition, domain and basis. */
public final class Model {
    private static final String TRAINED_THROUGH_PREFIX = "trainedThrough.";

    private static final String VALIDATION = "validation.";
    private static final String HASHES = "seenFrames";

    private final byte[] file;
    private final String id;

    private final SignalStream stream;
    private final SeenFrames seen;
    private final SortedMap<String, Double> validation = new TreeMap<>();

    private final TaskModel taskModel;

    private Model(byte[] file, SafeTensors content, SignalStream stream, SeenFrames seen, TaskModel taskModel) {
        this.file = file;
        this.id = Hashes.id(file);

        this.stream = stream;
        this.seen = seen;
        this.taskModel = taskModel;
        content.texts(VALIDATION).forEach((name, score) -> validation.put(name, Double.valueOf(score)));
    }

    /** With what a later fit can go on from, and its scores on the validation frames by name. */
    public static Model of(
            SignalStream stream,
            FlowForecaster forecaster,
            @Nullable Checkpoint checkpoint,
            SeenFrames seen,
            Map<String, Double> validation) {
        return of(stream, new TaskModel.Forecasting(forecaster, checkpoint), seen, validation);
    }

    public static Model of(Generator generator, SeenFrames seen) {
        return of(generator.flow().stream(), new TaskModel.Generating(generator), seen, Map.of());
    }

    public static Model of(Matcher matcher, SeenFrames seen) {
        return of(matcher.flow().stream(), new TaskModel.Matching(matcher), seen, Map.of());
    }

    private static Model of(SignalStream stream, TaskModel taskModel, SeenFrames seen, Map<String, Double> validation) {
        Task task = taskModel.task();
        SafeTensors content = DomainFile.write(stream);
        content.put("task", task.label());
        content.put(
                "definition",
                stream.with(task, stream.recipe(task)).definition().toJson());
        content.put("trainedThrough", seen.newest().toString());
        seen.bySeries().forEach((series, time) -> content.put(TRAINED_THROUGH_PREFIX + series, time.toString()));
        if (!seen.hashes().isEmpty()) {
            content.put(
                    HASHES,
                    seen.hashes().stream().mapToInt(Integer::intValue).sorted().toArray());
        }
        taskModel.write(content);
        validation.forEach((name, score) -> content.put(VALIDATION + name, score.toString()));
        return new Model(content.encode(), content, stream, seen, taskModel);
    }

    /** How many slots before an origin any forecaster that can serve a stream reads. Older frames can be dropped. */
    public static long reach(SignalStream stream) {
        return Math.max(Forecaster.reach(stream), OldModels.reach(stream.definition()));
    }

    public static Model decode(byte[] file) {
        SafeTensors content = DomainFile.open(file);
        SignalStream stream = DomainFile.read(StreamDefinition.parse(content.text("definition")), content);
        Map<String, Instant> bySeries = new TreeMap<>();
        content.texts(TRAINED_THROUGH_PREFIX).forEach((series, time) -> bySeries.put(series, Instant.parse(time)));
        SeenFrames seen = new SeenFrames(
                Instant.parse(content.text("trainedThrough")),
                bySeries,
                content.has(HASHES)
                        ? Arrays.stream(content.ints(HASHES)).boxed().collect(Collectors.toSet())
                        : Set.of());
        return new Model(
                file.clone(), content, stream, seen, TaskModel.read(Task.of(content.text("task")), stream, content));
    }

    public byte[] encode() {
        return file.clone();
    }

    /** A prefix of the file's SHA-256. */
    public String id() {
        return id;
    }

    public Task task() {
        return taskModel.task();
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

    /** A forecaster's scores on the validation frames, from before it trained on them. Empty if its file has none. */
    public SortedMap<String, Double> validation() {
        return Collections.unmodifiableSortedMap(validation);
    }

    /** Refuses a model of another task. */
    public FlowForecaster forecaster() {
        return as(Task.FORECAST, TaskModel.Forecasting.class).forecaster();
    }

    /** Refuses a model of another task. */
    public Generator generator() {
        return as(Task.GENERATE, TaskModel.Generating.class).generator();
    }

    /** Refuses a model of another task. */
    public Matcher matcher() {
        return as(Task.MATCH, TaskModel.Matching.class).matcher();
    }

    /** The parts of a forecaster that its fit switched off. Other models have none. */
    public List<Part> switchedOff() {
        return taskModel instanceof TaskModel.Forecasting forecasting
                ? forecasting.forecaster().switchedOff()
                : List.of();
    }

    /** What a fit of a forecaster can go on from. */
    public Optional<Checkpoint> checkpoint() {
        return Optional.ofNullable(
                as(Task.FORECAST, TaskModel.Forecasting.class).checkpoint());
    }

    /** A generator's or a matcher's flow. */
    public Transport transport() {
        return task() == Task.MATCH ? matcher().flow() : generator().flow();
    }

    /** Forecasts the steps after the history's last frame. The same seed gives the same members. */
    public Scenarios forecast(ArrayHistory history, long seed) {
        return forecaster().forecast(stream.definition(), history.end(), seed);
    }

    /** So many steps, in which every member keeps the given values. Those are [step][value], with NaN for the free ones, and may end early. */
    public Scenarios forecast(ArrayHistory history, int horizon, float[][] given, long seed) {
        return new WhatIf(horizon, given)
                .forecast(
                        stream,
                        forecaster(),
                        history.end(),
                        stream.definition().requireForecast().members(),
                        seed);
    }

    /** The answers to its definition's questions about the steps after the history's last frame, by name. */
    public Map<String, Answer> answers(ArrayHistory history, long seed) {
        StreamDefinition definition = stream.definition();
        Scenarios forecast = forecaster()
                .forecast(
                        definition,
                        history.end(),
                        Question.members(stream, definition.requireForecast().horizon()),
                        seed);
        Map<String, Answer> answers = new LinkedHashMap<>();
        Question.all(stream).forEach(question -> answers.put(question.name(), question.answer(forecast)));
        return answers;
    }

    /** A series without its gaps. The steps of the result are its slots, from the first frame to the last. */
    public Scenarios fill(ArrayHistory history, int members, long seed) {
        return new SeriesFill(forecaster().marginals().linear()).of(history, members, seed);
    }

    /** How surprising a series' newest frame is to the forecasts from the frames before it. Empty if it has no reading, or none of them reaches it. */
    public Optional<Anomaly> anomaly(ArrayHistory history, long seed) {
        FlowForecaster forecaster = forecaster();
        StreamDefinition definition = stream.definition();
        long newest = history.end().slot() - 1;
        List<StepForecast> forecasts = IntStream.range(
                        0, definition.requireForecast().horizon())
                .filter(step -> history.frame(newest - step - 1) != null)
                .mapToObj(step -> forecaster
                        .forecast(definition, new Origin(history, newest - step), seed)
                        .at(step))
                .toList();
        return Anomaly.of(
                forecasts,
                stream.readings(Objects.requireNonNull(history.frame(newest))),
                definition.kind().counts(),
                forecaster.usualErrors());
    }

    /** New frames. The first ones are the same however many are asked for. */
    public float[][] sample(int count, long seed) {
        return draw(count, seed, null);
    }

    /** New frames that keep the observed values. NaN marks those to draw. */
    public float[][] sample(int count, long seed, float[] observed) {
        return draw(count, seed, stream.readings(observed));
    }

    /** Each frame of one series as it would be in the target's distribution. */
    public float[][] match(float[][] frames, long seed) {
        List<float[]> readings = Arrays.stream(frames).map(stream::readings).toList();
        return matcher().match(stream.definition(), seed, 0, readings, 0);
    }

    /** Refuses a model of another task. */
    public void require(Task wanted) {
        if (task() != wanted) {
            throw new InputException("model " + id + " was fitted to " + task().label() + ", not to " + wanted.label());
        }
    }

    private float[][] draw(int count, long seed, float @Nullable [] observed) {
        if (count < 0) {
            throw new InputException("the count is " + count + ", but cannot be negative");
        }
        return generator()
                .sample(stream.definition(), seed, 0, count, generator().units().usual(), observed);
    }

    private <T extends TaskModel> T as(Task wanted, Class<T> type) {
        require(wanted);
        return type.cast(taskModel);
    }
}
