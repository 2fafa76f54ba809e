package tfm.core.model;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.forecast.QuantileForecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.dependence.Copula;
import tfm.core.forecast.dependence.ResidualStatistics;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.forecast.quantile.CountTable;
import tfm.core.forecast.quantile.LinearQuantiles;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** A forecaster's part of a model file. A part that is switched off has no tensors. */
final class ForecasterFile {
    private ForecasterFile() {}

    static void write(QuantileForecaster forecaster, SafeTensors content) {
        QuantileModel marginals = forecaster.marginals();
        write(marginals.detrending(), content);
        write(marginals.drift(), content);
        write(marginals.start(), content);
        Optional.ofNullable(marginals.network())
                .ifPresent(network ->
                        content.putAll("network.", network.parameters().tensors()));
        Copula copula = forecaster.copula();
        if (!copula.isGaussian()) {
            content.putAll("flow.", copula.flow().parameters().tensors());
        }
        ResidualStatistics statistics = copula.flow().statistics();
        content.put("residuals.rotation", statistics.rotation());
        content.put("residuals.deviation", statistics.deviation());
        content.put("residuals.rest", statistics.rest());
        content.put("calibration.modeSpread", copula.modeSpread());
        content.put("calibration.drawn", copula.drawn());
        Optional.ofNullable(copula.mixing()).ifPresent(mixing -> content.put("copula.mixing", mixing));
        content.put("calibration.spread", forecaster.calibration().spread());
        content.put(
                "calibration.usualErrors", new float[] {forecaster.calibration().usualErrors()});
    }

    static QuantileForecaster read(SignalStream stream, SafeTensors content) {
        int horizon = stream.definition().requireForecast().horizon();
        int[] week = content.ints("profiles.week");
        Profiles profiles = new Profiles(
                stream.definition(),
                Duration.parse(content.text("profiles.span")),
                new Week(week[0], week[1]),
                content.ints("profiles.base")[0]);
        QuantileModel marginals = new QuantileModel(
                new Detrending(
                        stream,
                        content.scaling("scaling"),
                        profiles,
                        Boolean.parseBoolean(content.text("drift.wanders")),
                        effects(stream, content)),
                new LinearDrift(
                        content.floats("drift.weights"),
                        new Autoregression(
                                rows(content.doubles("drift.exact"), horizon),
                                rows(content.doubles("drift.robust"), horizon)),
                        content.has("drift.modes") ? content.tensor("drift.modes") : null,
                        content.has("drift.across") ? content.tensor("drift.across") : null),
                new LinearQuantiles(
                        content.floats("start.shape"),
                        content.has("start.rates")
                                ? new CountTable(content.floats("start.rates"), content.tensor("start.counts"))
                                : null,
                        content.floats("start.stepScale"),
                        content.floats("start.valueScale"),
                        content.floats("start.gaps")[0],
                        content.floats("start.gaps")[1]));
        return new QuantileForecaster(
                marginals.with(parameters("network.", content)),
                new Copula(
                        stream,
                        new ResidualStatistics(
                                content.tensor("residuals.rotation"),
                                content.tensor("residuals.deviation"),
                                content.tensor("residuals.rest")),
                        parameters("flow.", content),
                        content.floats("calibration.modeSpread"),
                        content.tensor("calibration.drawn"),
                        content.has("copula.mixing") ? content.tensor("copula.mixing") : null),
                new ErrorCalibration(
                        content.floats("calibration.spread"), content.floats("calibration.usualErrors")[0]));
    }

    private static void write(Detrending detrending, SafeTensors content) {
        Profiles profiles = detrending.profiles();
        content.put("scaling", detrending.scaling());
        content.put("profiles.span", profiles.span().toString());
        content.put(
                "profiles.week",
                new int[] {profiles.week().weekend(), profiles.week().rest()});
        content.put("profiles.base", new int[] {profiles.base()});
        content.put("drift.wanders", Boolean.toString(detrending.randomWalk()));
        for (int i = 0; i < detrending.effects().size(); i++) {
            content.put("effects." + i + ".knots", detrending.effects().get(i).knots());
            content.put("effects." + i + ".heights", detrending.effects().get(i).heights());
        }
    }

    private static List<Effect> effects(SignalStream stream, SafeTensors content) {
        return IntStream.range(0, stream.definition().covariates().size())
                .mapToObj(i -> new Effect(
                        content.floats("effects." + i + ".knots"), content.tensor("effects." + i + ".heights")))
                .toList();
    }

    private static void write(LinearDrift drift, SafeTensors content) {
        content.put("drift.weights", drift.weights());
        content.put(
                "drift.exact",
                Arrays.stream(drift.shared().exact())
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
        content.put(
                "drift.robust",
                Arrays.stream(drift.shared().robust())
                        .flatMapToDouble(Arrays::stream)
                        .toArray());
        Optional.ofNullable(drift.modes()).ifPresent(modes -> content.put("drift.modes", modes));
        Optional.ofNullable(drift.across()).ifPresent(across -> content.put("drift.across", across));
    }

    private static void write(LinearQuantiles start, SafeTensors content) {
        content.put("start.shape", start.shape());
        Optional.ofNullable(start.counts()).ifPresent(counts -> {
            content.put("start.rates", counts.rates());
            content.put("start.counts", counts.knots());
        });
        content.put("start.stepScale", start.stepScale());
        content.put("start.valueScale", start.valueScale());
        content.put("start.gaps", new float[] {start.gapFactor(), start.silentError()});
    }

    private static @Nullable Parameters parameters(String prefix, SafeTensors content) {
        Map<String, Tensor> tensors = content.tensors(prefix);
        return tensors.isEmpty() ? null : Parameters.of(new TreeMap<>(tensors));
    }

    private static double[][] rows(double[] flat, int width) {
        return IntStream.range(0, flat.length / width)
                .mapToObj(row -> Arrays.copyOfRange(flat, row * width, (row + 1) * width))
                .toArray(double[][]::new);
    }
}
