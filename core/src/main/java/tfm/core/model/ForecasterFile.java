package tfm.core.model;

import tfm.core.forecast.Calibration;
import tfm.core.forecast.ResidualFlow;
import tfm.core.forecast.ResidualStatistics;
import tfm.core.forecast.encoder.Encoder;
import tfm.core.forecast.encoder.EncoderForecaster;
import tfm.core.forecast.encoder.Features;
import tfm.core.forecast.encoder.Guess;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;

/** A forecaster's part of a model file. */
final class ForecasterFile {
    private ForecasterFile() {}

    static void write(EncoderForecaster forecaster, SafeTensors content) {
        Features features = forecaster.encoder().features();
        content.put("seasonCount", Integer.toString(features.seasonCount()));
        content.put("guess", features.guess().name());
        content.put("scaling", features.scaling());
        content.putAll("encoder.", forecaster.encoder().parameters().tensors());
        content.putAll("flow.", forecaster.flow().parameters().tensors());
        ResidualStatistics statistics = forecaster.flow().statistics();
        content.put("residuals.rotation", statistics.rotation());
        content.put("residuals.deviation", statistics.deviation());
        content.put("residuals.rest", statistics.rest());
        content.put("calibration.modeSpread", forecaster.calibration().modeSpread());
        content.put("calibration.spread", forecaster.calibration().spread());
        content.put(
                "calibration.usualErrors", new float[] {forecaster.calibration().usualErrors()});
    }

    static EncoderForecaster read(SignalStream stream, SafeTensors content) {
        Features features = new Features(
                stream.definition(),
                content.scaling("scaling"),
                Integer.parseInt(content.text("seasonCount")),
                Guess.valueOf(content.text("guess")));
        ResidualStatistics statistics = new ResidualStatistics(
                content.tensor("residuals.rotation"),
                content.tensor("residuals.deviation"),
                content.tensor("residuals.rest"));
        return new EncoderForecaster(
                new Encoder(stream, features, Parameters.of(content.tensors("encoder."))),
                new ResidualFlow(stream, statistics, Parameters.of(content.tensors("flow."))),
                new Calibration(
                        content.floats("calibration.modeSpread"),
                        content.floats("calibration.spread"),
                        content.floats("calibration.usualErrors")[0]));
    }
}
