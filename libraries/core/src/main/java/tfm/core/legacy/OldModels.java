package tfm.core.legacy;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import tfm.core.definition.Durations;
import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.calibration.RecentErrors;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.Tolerances;
import tfm.core.forecast.profile.Clock;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.quantile.Inputs;
import tfm.core.forecast.quantile.QuantileFile;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.transport.Generator;
import tfm.core.transport.Transport;

/** Reads the parts of a model file that an earlier format stored differently. Each method is empty for a file of today's format. */
public final class OldModels {
    private OldModels() {}

    public static Optional<FlowForecaster> forecaster(SignalStream stream, SafeTensors content) {
        return switch (content.text("formatVersion")) {
            case "1" -> Optional.of(encoderForecaster(stream, content));
            case "2" ->
                Optional.of(new FlowForecaster(
                        quantileModel(stream, content), ErrorCalibration.read(content), new Copula(stream, content)));
            default -> Optional.empty();
        };
    }

    /** A generator of format 1 spreads its samples evenly over its two widest modes, so they are not independent. */
    public static Optional<Generator.Sampler> sampler(SafeTensors content) {
        return isFormat1(content) ? Optional.of(OldModels::evenSamples) : Optional.empty();
    }

    /** How many slots a forecaster of format 1 reads: seven cycles of the shortest season, and what its recent errors need before those. */
    public static long reach(StreamDefinition definition) {
        ForecastSettings settings = definition.requireForecast();
        return settings.knownSeasons().stream()
                .findFirst()
                .map(shortest -> shortest.multipliedBy(7)
                                .plusHours(shortest.toDays() > 0 ? 2 : 0)
                                .dividedBy(definition.requirePeriod())
                        + settings.context()
                        + RecentErrors.REACH
                        + RecentErrors.SPACING)
                .orElse(0L);
    }

    /** Both formats take a month for its mean length. A millisecond more keeps such a season from following the calendar. */
    static List<Duration> evenSeasons(StreamDefinition definition) {
        return definition.requireForecast().knownSeasons().stream()
                .map(season -> Durations.months(season) > 0 ? season.plusMillis(1) : season)
                .toList();
    }

    private static boolean isFormat1(SafeTensors content) {
        return content.text("formatVersion").equals("1");
    }

    private static float[][] evenSamples(Transport flow, long seed, long first, int count) {
        SignalStream stream = flow.stream();
        return stream.basis().restore(flow.carryEvenly(new float[count][stream.coefficients()], seed, first));
    }

    /**
     * Format 2 is today's model with the widest tolerances, since it took all within {@link Detrending#WILD} units for ordinary. Its network does
     * not see the upsets, or the covariates around a step.
     */
    private static QuantileModel quantileModel(SignalStream stream, SafeTensors content) {
        float wild = Detrending.WILD;
        Tolerances none = Tolerances.none(stream.values());
        QuantileModel linear = QuantileFile.read(
                stream,
                content,
                new Profiles(
                        stream.definition(),
                        evenSeasons(stream.definition()),
                        QuantileFile.choice(content, Clock.LOCAL)),
                new MedianLevel(),
                new Tolerances(none.usualChange(), wild, wild, wild, 1, none.aloof(), none.lowest()));
        Parameters stored = Parameters.read("network.", content);
        Inputs today = linear.inputs();
        return stored == null
                ? linear
                : linear.with(today.adopt(
                        today.where(name -> !name.startsWith("upset") && !name.startsWith("around")), stored));
    }

    private static FlowForecaster encoderForecaster(SignalStream stream, SafeTensors content) {
        Features features = new Features(
                stream.definition(),
                content.scaling("scaling"),
                Integer.parseInt(content.text("seasonCount")),
                NaiveForecast.valueOf(content.text("guess")));
        int width = stream.recipe(Task.FORECAST).width();
        EncoderParts parts = new EncoderParts(
                stream,
                new Encoder(stream, features, Parameters.of(content.tensors("encoder."))),
                new ResidualFlow(
                        stream,
                        ResidualStatistics.read(content),
                        Parameters.of(content.tensors("flow.")),
                        width,
                        width * 2 / 3),
                content.floats("calibration.modeSpread"),
                ErrorCalibration.read(content));
        return new FlowForecaster(parts, parts, parts);
    }
}
