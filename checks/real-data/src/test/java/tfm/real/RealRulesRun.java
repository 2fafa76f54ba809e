package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.core.flow.Noise;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.MappedHistory;
import tfm.core.history.Origin;
import tfm.core.tensor.Tensor;
import tfm.learning.forecast.Augmentation;
import tfm.real.Trial.Trouble;

/** Each of the forecaster's rules for faults, in the trouble that it is there for, against the same model without it. It prints the manual's rows. */
class RealRulesRun {
    private static final Augmentation USUAL = Augmentation.USUAL;

    @Test
    void onAFreeway() throws IOException {
        Trial trial = ForecastData.LOS_LOOP.trial();
        FlowForecaster whole = trial.fit(USUAL);
        Trouble outage =
                (origin, row, i, reading) -> i % 3 == 0 && row < origin && row >= origin - 6 ? Float.NaN : reading;
        Trouble shift = (origin, row, i, reading) -> row >= origin - 100 ? 0.8f * reading : reading;
        Trouble noise = (origin, row, i, reading) ->
                row >= origin - 100 ? Math.abs(reading + 6 * Noise.of(row, i).next()) : reading;
        ErrorCalibration calibration = (ErrorCalibration) whole.calibration();

        compare(
                "training on outages",
                trial,
                outage,
                whole,
                trial.fit(new Augmentation(0, USUAL.shift(), USUAL.lostCycle(), 0)));
        compare(
                "training on shifts",
                trial,
                shift,
                whole,
                trial.fit(new Augmentation(USUAL.outage(), 0, USUAL.lostCycle(), 0)));
        compare(
                "recent errors",
                trial,
                noise,
                whole,
                new FlowForecaster(
                        whole.marginals(), new ErrorCalibration(calibration.spread(), 0), whole.dependence()));
        wildReadingsStayOutOfTheProfile(trial, whole.marginals().linear().detrending());
    }

    @Test
    void withoutTheWindForecast(@TempDir Path folder) throws IOException {
        Drafted wind = Drafted.fit("wind", 4000, 24, "--set=flow.training.iterations=400", folder);
        Trial trial = new Trial(wind.model().stream(), wind.history().head(5000));
        List<Origin> blind = trial.origins(Trouble.NONE).stream()
                .map(origin -> new Origin(
                        new MappedHistory(origin.history(), (row, frame) -> frame, row -> row < origin.slot()),
                        origin.slot()))
                .toList();

        row(
                "training without covariates",
                trial.crps(wind.model().forecaster(), blind),
                trial.crps(trial.fit(new Augmentation(USUAL.outage(), USUAL.shift(), USUAL.lostCycle(), 0)), blind));
    }

    /** A single passenger hides a closure from the rule, and from nothing else. */
    @Test
    void atClosedStations() throws IOException {
        Trial trial = ForecastData.HANGZHOU.trial();
        FlowForecaster whole = trial.fit(USUAL);
        Function<Float, List<Origin>> closed = left -> trial.origins(
                (origin, row, i, reading) -> i % 10 == 0 && row >= origin - 12 ? Math.min(left, reading) : reading);

        row("closures", trial.crps(whole, closed.apply(0f)), trial.crps(whole, closed.apply(1f)));
    }

    @Test
    void atBusStopsWithoutAPast() throws IOException {
        Trial trial = ForecastData.MONTEVIDEO.trial();
        compare(
                "training on lost days",
                trial,
                (origin, row, i, reading) -> row < origin - 12 ? Float.NaN : reading,
                trial.fit(USUAL),
                trial.fit(new Augmentation(USUAL.outage(), USUAL.shift(), 0, 0)));
    }

    @Test
    void inABandPassedScan() throws IOException {
        Trial trial = ForecastData.ABIDE.trial();
        FlowForecaster whole = trial.fit(USUAL);
        QuantileModel model = (QuantileModel) whole.marginals();
        LinearDrift drift = model.linear().drift();
        Autoregression exact =
                new Autoregression(drift.shared().exact(), drift.shared().exact());

        compare(
                "the robust autoregression",
                trial,
                (origin, row, i, reading) -> row == origin - 3 ? Float.NaN : reading,
                whole,
                new FlowForecaster(
                        model.with(new LinearDrift(drift.weights(), exact, drift.modes(), drift.across())),
                        whole.calibration(),
                        whole.dependence()));
    }

    /** By the profile's own error, a day after a tenth of the sensors read 9,999. */
    private static void wildReadingsStayOutOfTheProfile(Trial trial, Detrending model) {
        List<Origin> origins =
                trial.origins((origin, row, i, reading) -> i % 10 == 0 && row == origin - 288 ? 9999 : reading);
        Function<Float, float[]> bound = side -> Tensor.floats(trial.stream().values(), i -> side);
        Function<Function<Origin, ProfileReader>, Double> error = reader -> origins.stream()
                .mapToDouble(origin -> reader.apply(origin).error(IntStream.of(0), origin::future)
                        / trial.stream().values())
                .average()
                .orElseThrow();

        row(
                "bounds of the profile",
                error.apply(origin -> model.at(origin).profiles()),
                error.apply(origin -> new ProfileReader(
                        trial.stream(),
                        model.profiles(),
                        origin,
                        model.scaling(),
                        bound.apply(-Float.MAX_VALUE),
                        bound.apply(Float.MAX_VALUE))));
    }

    private static void compare(String rule, Trial trial, Trouble trouble, Forecaster with, Forecaster without) {
        row(rule, trial.crps(with, trial.origins(trouble)), trial.crps(without, trial.origins(trouble)));
    }

    private static void row(String rule, double with, double without) {
        System.out.printf("| %s | %.4g | %.4g |%n", rule, with, without);
        assertThat(with).as(rule).isLessThan(without);
    }
}
