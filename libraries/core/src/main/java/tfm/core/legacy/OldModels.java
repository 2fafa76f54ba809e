package tfm.core.legacy;

import java.util.Optional;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.dependence.ResidualFlow;
import tfm.core.forecast.dependence.ResidualStatistics;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Generator;
import tfm.core.transport.Transport;

/** Reads the parts of a model file that an earlier format stored differently. Each method is empty for a file of today's format. */
public final class OldModels {
    private OldModels() {}

    /** A forecaster of format 1. */
    public static Optional<FlowForecaster> forecaster(SignalStream stream, SafeTensors content) {
        return isFormat1(content) ? Optional.of(encoderForecaster(stream, content)) : Optional.empty();
    }

    /** A generator of format 1 spreads its samples evenly over its two widest modes, so they are not independent. */
    public static Optional<Generator.Sampler> sampler(SafeTensors content) {
        return isFormat1(content) ? Optional.of(OldModels::evenSamples) : Optional.empty();
    }

    private static boolean isFormat1(SafeTensors content) {
        return content.text("formatVersion").equals("1");
    }

    private static float[][] evenSamples(Transport flow, long seed, long first, int count) {
        SignalStream stream = flow.stream();
        return stream.basis().restore(flow.carryEvenly(new float[count][stream.coefficients()], seed, first));
    }

    private static FlowForecaster encoderForecaster(SignalStream stream, SafeTensors content) {
        Features features = new Features(
                stream.definition(),
                content.scaling("scaling"),
                Integer.parseInt(content.text("seasonCount")),
                NaiveForecast.valueOf(content.text("guess")));
        ResidualStatistics statistics = new ResidualStatistics(
                content.tensor("residuals.rotation"),
                content.tensor("residuals.deviation"),
                content.tensor("residuals.rest"));
        int width = stream.recipe(Task.FORECAST).width();
        return new EncoderForecaster(
                stream.values(),
                new Encoder(stream, features, Parameters.of(content.tensors("encoder."))),
                new ResidualFlow(stream, statistics, Parameters.of(content.tensors("flow.")), width, width * 2 / 3),
                content.floats("calibration.modeSpread"),
                new ErrorCalibration(
                        content.floats("calibration.spread"), content.floats("calibration.usualErrors")[0]));
    }
}
