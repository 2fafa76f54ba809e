package tfm.core.model;

import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import tfm.core.Hashes;
import tfm.core.definition.StreamDefinition;
import tfm.core.forecast.Encoder;
import tfm.core.forecast.Features;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.ResidualFlow;
import tfm.core.forecast.ResidualStatistics;
import tfm.core.forecast.Scaling;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;

/** A fitted forecaster and the one file that holds it, with its definition, domain and basis. */
public final class Model {
    /** The task that this model serves. */
    public static final String TASK = "forecast";

    private static final String SERIES = "trainedThrough.";

    private final byte[] file;
    private final String id;
    private final SignalStream stream;
    private final FlowForecaster forecaster;
    private final SeenFrames seen;

    private Model(byte[] file, SignalStream stream, FlowForecaster forecaster, SeenFrames seen) {
        this.file = file;
        this.id = Hashes.id(file);
        this.stream = stream;
        this.forecaster = forecaster;
        this.seen = seen;
    }

    public static Model of(SignalStream stream, FlowForecaster forecaster, SeenFrames seen) {
        SafeTensors content = DomainFile.write(stream);
        content.put("task", TASK);
        content.put(
                "definition",
                stream.definition().withForecastRecipe(stream.forecastRecipe()).toJson());
        content.put("solver", "euler");
        content.put("trainedThrough", seen.newest().toString());
        seen.bySeries().forEach((series, time) -> content.put(SERIES + series, time.toString()));
        Features features = forecaster.encoder().features();
        content.put("seasonCount", Integer.toString(features.seasonCount()));
        content.put("scaling.level", features.scaling().level());
        content.put("scaling.unit", features.scaling().unit());
        forecaster.encoder().parameters().tensors().forEach((name, tensor) -> content.put("encoder." + name, tensor));
        forecaster.flow().parameters().tensors().forEach((name, tensor) -> content.put("flow." + name, tensor));
        ResidualStatistics statistics = forecaster.flow().statistics();
        content.put("residuals.rotation", statistics.rotation());
        content.put("residuals.deviation", statistics.deviation());
        content.put("residuals.rest", statistics.rest());
        content.put("spread", forecaster.spread());
        return new Model(content.encode(), stream, forecaster, seen);
    }

    public static Model decode(byte[] file) {
        SafeTensors content = DomainFile.open(file);
        SignalStream stream = DomainFile.read(StreamDefinition.parse(content.text("definition")), content);
        Scaling scaling = new Scaling(
                content.tensor("scaling.level").data(),
                content.tensor("scaling.unit").data());
        Features features = new Features(stream.definition(), scaling, Integer.parseInt(content.text("seasonCount")));
        ResidualStatistics statistics = new ResidualStatistics(
                content.tensor("residuals.rotation"),
                content.tensor("residuals.deviation"),
                content.tensor("residuals.rest"));
        FlowForecaster forecaster = new FlowForecaster(
                new Encoder(stream, features, Parameters.of(content.tensors("encoder."))),
                new ResidualFlow(stream, statistics, Parameters.of(content.tensors("flow."))),
                content.tensor("spread").data());
        Map<String, Instant> bySeries = new TreeMap<>();
        content.texts(SERIES).forEach((series, time) -> bySeries.put(series, Instant.parse(time)));
        return new Model(
                file.clone(),
                stream,
                forecaster,
                new SeenFrames(Instant.parse(content.text("trainedThrough")), bySeries));
    }

    public byte[] encode() {
        return file.clone();
    }

    /** The start of the file's SHA-256. */
    public String id() {
        return id;
    }

    public SignalStream stream() {
        return stream;
    }

    public Forecaster forecaster() {
        return forecaster;
    }

    /** The time of the newest frame that training, early stopping or calibration has seen. */
    public Instant trainedThrough() {
        return seen.newest();
    }

    public SeenFrames seen() {
        return seen;
    }
}
