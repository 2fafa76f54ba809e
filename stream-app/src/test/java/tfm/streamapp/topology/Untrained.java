package tfm.streamapp.topology;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.ScenarioFlow;
import tfm.core.forecast.dependence.ScenarioNetwork;
import tfm.core.forecast.dependence.Whitening;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.Level;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.linear.Tolerances;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.profile.Clock;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.forecast.quantile.LinearQuantiles;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** A forecaster of three values and two steps that has all parts. */
final class Untrained {
    private Untrained() {}

    static Model of(SignalStream stream, ArrayHistory history, long seed) {
        float[] ones = {1, 1, 1};
        double[][] lags = {{0.5 / seed, 0.2}};
        QuantileModel marginals = new QuantileModel(
                new LinearModel(
                        new Detrending(
                                        stream,
                                        Scaling.of(history.frames(), 3),
                                        new Profiles(
                                                stream.definition(),
                                                stream.definition()
                                                        .requireForecast()
                                                        .knownSeasons(),
                                                new Profiles.Choice(
                                                        Duration.ofDays(9),
                                                        Week.USUAL,
                                                        stream.definition()
                                                                        .requireForecast()
                                                                        .knownSeasons()
                                                                        .size()
                                                                - 1,
                                                        Clock.LOCAL)))
                                .with(
                                        Level.STEADY,
                                        new Tolerances(
                                                ones,
                                                10,
                                                5,
                                                5,
                                                1,
                                                new float[] {5, 5, 5},
                                                Tolerances.none(3).lowest())),
                        new LinearDrift(ones, new Autoregression(lags, lags), null, null)),
                new LinearQuantiles(Tensor.floats(Knots.COUNT, Knots::score), null, new float[] {1, 1}, ones, 1, 1));
        Gaussian start = new Gaussian(new Whitening(
                stream.basis(),
                null,
                Tensor.of(1, 2, 2, i -> i / 2 == i % 2 ? 1 : 0),
                Tensor.of(3, 1, 2, i -> 1),
                null));
        return Model.of(
                stream,
                new FlowForecaster(
                        marginals.with(Parameters.initial(seed)),
                        new ErrorCalibration(new float[] {1, 1}, 1),
                        new ScenarioFlow(
                                stream,
                                start,
                                new ScenarioNetwork(
                                        stream,
                                        start.trained(),
                                        List.of(stream.domain().laplacian()),
                                        Parameters.initial(2)))),
                null,
                SeenFrames.through(Instant.EPOCH),
                Map.of());
    }
}
