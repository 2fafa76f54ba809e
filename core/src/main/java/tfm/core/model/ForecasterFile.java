package tfm.core.model;

import tfm.core.forecast.Encoder;
import tfm.core.forecast.Features;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.ResidualFlow;
import tfm.core.forecast.ResidualStatistics;
import tfm.core.forecast.Scaling;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;

/** A forecaster's part of a model file. */
final class ForecasterFile {
    private ForecasterFile() {}

    static void write(FlowForecaster forecaster, SafeTensors content) {
        Features features = forecaster.encoder().features();
        content.put("seasonCount", Integer.toString(features.seasonCount()));
        content.put("scaling.level", features.scaling().level());
        content.put("scaling.unit", features.scaling().unit());
        content.putAll("encoder.", forecaster.encoder().parameters().tensors());
        content.putAll("flow.", forecaster.flow().parameters().tensors());
        ResidualStatistics statistics = forecaster.flow().statistics();
        content.put("residuals.rotation", statistics.rotation());
        content.put("residuals.deviation", statistics.deviation());
        content.put("residuals.rest", statistics.rest());
        content.put("spread", forecaster.spread());
    }

    static FlowForecaster read(SignalStream stream, SafeTensors content) {
        Scaling scaling = new Scaling(content.floats("scaling.level"), content.floats("scaling.unit"));
        Features features = new Features(stream.definition(), scaling, Integer.parseInt(content.text("seasonCount")));
        ResidualStatistics statistics = new ResidualStatistics(
                content.tensor("residuals.rotation"),
                content.tensor("residuals.deviation"),
                content.tensor("residuals.rest"));
        return new FlowForecaster(
                new Encoder(stream, features, Parameters.of(content.tensors("encoder."))),
                new ResidualFlow(stream, statistics, Parameters.of(content.tensors("flow."))),
                content.floats("spread"));
    }
}
