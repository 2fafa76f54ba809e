package tfm.core.model;

import tfm.core.definition.Task;
import tfm.core.forecast.ResidualFlow;
import tfm.core.legacy.Encoder;
import tfm.core.legacy.EncoderForecaster;
import tfm.core.legacy.Features;
import tfm.core.legacy.NaiveForecast;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;

/** A forecaster's part of a model file of format 1, which is only read. */
final class EncoderFile {
    private EncoderFile() {}

    static EncoderForecaster read(SignalStream stream, SafeTensors content) {
        Features features = new Features(
                stream.definition(),
                content.scaling("scaling"),
                Integer.parseInt(content.text("seasonCount")),
                NaiveForecast.valueOf(content.text("guess")));
        return new EncoderForecaster(
                stream.values(),
                new Encoder(stream, features, Parameters.of(content.tensors("encoder."))),
                new ResidualFlow(
                        stream,
                        ForecasterFile.statistics(content),
                        Parameters.of(content.tensors("flow.")),
                        stream.recipe(Task.FORECAST).width(),
                        stream.recipe(Task.FORECAST).width() * 2 / 3),
                content.floats("calibration.modeSpread"),
                ForecasterFile.calibration(content));
    }
}
