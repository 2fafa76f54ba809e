package tfm.streamapp.topology;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import tfm.core.flow.Noise;
import tfm.core.forecast.QuantileForecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.dependence.Copula;
import tfm.core.forecast.dependence.ResidualStatistics;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.marginal.Knots;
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
        double[][] lags = {{0.5 / seed, 0.2}};
        QuantileModel marginals = new QuantileModel(
                new Detrending(
                        stream,
                        Scaling.of(history.frames(), 3),
                        new Profiles(
                                stream.definition(),
                                Duration.ofDays(9),
                                Week.USUAL,
                                stream.definition().requireForecast().seasons().size() - 1),
                        false),
                new LinearDrift(new float[] {1, 1, 1}, new Autoregression(lags, lags), null, null),
                new LinearQuantiles(
                        Tensor.floats(Knots.COUNT, Knots::score),
                        null,
                        new float[] {1, 1},
                        new float[] {1, 1, 1},
                        1,
                        1));
        ResidualStatistics statistics = ResidualStatistics.of(stream.basis(), List.of(new Noise(1).tensor(3, 20, 2)));
        return Model.of(
                stream,
                new QuantileForecaster(
                        marginals.with(Parameters.initial(seed)),
                        Copula.of(stream, statistics, Parameters.initial(2)),
                        new ErrorCalibration(new float[] {1, 1}, 1)),
                SeenFrames.through(Instant.EPOCH),
                Map.of());
    }
}
