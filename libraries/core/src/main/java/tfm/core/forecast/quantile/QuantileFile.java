package tfm.core.forecast.quantile;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.Level;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.linear.Tolerances;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.profile.Clock;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.network.Parameters;
import tfm.core.storage.SafeTensors;
import tfm.core.stream.SignalStream;

/** A {@link QuantileModel}'s section of a model file. A part that is switched off has no tensors. */
public final class QuantileFile {
    private QuantileFile() {}

    static void write(QuantileModel model, SafeTensors content) {
        write(model.linear().detrending(), content);
        write(model.linear().drift(), content);
        write(model.start(), content);
        Optional.ofNullable(model.network())
                .ifPresent(network ->
                        content.putAll("network.", network.parameters().tensors()));
    }

    public static MarginalModel read(SignalStream stream, SafeTensors content) {
        return content.has("compression.level")
                ? new CompressedModel(
                        stream,
                        new Compression(
                                content.scaling("compression"),
                                stream.definition().kind().lowest()),
                        model(CompressedModel.innerStream(stream), content))
                : model(stream, content);
    }

    private static QuantileModel model(SignalStream stream, SafeTensors content) {
        float[] limits = content.floats("tolerances.limits");
        Tolerances tolerances = new Tolerances(
                content.floats("tolerances.usualChange"),
                limits[0],
                limits[1],
                limits[2],
                limits[3],
                content.floats("tolerances.aloof"),
                content.floats("tolerances.lowest"));
        Profiles profiles = new Profiles(
                stream.definition(),
                stream.definition().requireForecast().knownSeasons(),
                choice(content, Clock.valueOf(content.text("profiles.clock"))));
        return read(stream, content, profiles, Level.STEADY, tolerances).with(Parameters.read("network.", content));
    }

    /** Without its network, around parts that are given. The level serves unless the file says that it wanders. */
    public static QuantileModel read(
            SignalStream stream, SafeTensors content, Profiles profiles, Level level, Tolerances tolerances) {
        int horizon = stream.definition().requireForecast().horizon();
        List<Effect> effects = IntStream.iterate(0, i -> content.has("effects." + i + ".knots"), i -> i + 1)
                .mapToObj(i -> new Effect(
                        content.floats("effects." + i + ".knots"), content.tensor("effects." + i + ".heights")))
                .toList();
        boolean wanders = Boolean.parseBoolean(content.text("drift.wanders"));
        return new QuantileModel(
                new LinearModel(
                        new Detrending(
                                stream,
                                content.scaling("scaling"),
                                profiles,
                                effects,
                                wanders ? Level.WANDERING : level,
                                tolerances),
                        new LinearDrift(
                                content.floats("drift.weights"),
                                new Autoregression(
                                        rows(content.doubles("drift.exact"), horizon),
                                        rows(content.doubles("drift.robust"), horizon)),
                                content.has("drift.modes") ? content.tensor("drift.modes") : null,
                                content.has("drift.across") ? content.tensor("drift.across") : null)),
                new LinearQuantiles(
                        content.floats("start.shape"),
                        content.has("start.rates")
                                ? new CountTable(content.floats("start.rates"), content.tensor("start.counts"))
                                : null,
                        content.floats("start.stepScale"),
                        content.floats("start.valueScale"),
                        content.floats("start.gaps")[0],
                        content.floats("start.gaps")[1]));
    }

    public static Profiles.Choice choice(SafeTensors content, Clock clock) {
        int[] week = content.ints("profiles.week");
        return new Profiles.Choice(
                Duration.parse(content.text("profiles.span")),
                new Week(week[0], week[1], content.has("profiles.together")),
                content.ints("profiles.base")[0],
                clock);
    }

    private static void write(Detrending detrending, SafeTensors content) {
        content.put("scaling", detrending.scaling());
        Profiles.Choice choice = detrending.profiles().choice();
        content.put("profiles.span", choice.span().toString());
        content.put(
                "profiles.week",
                new int[] {choice.week().weekend(), choice.week().rest()});
        if (choice.week().together()) {
            content.put("profiles.together", new int[] {1});
        }
        content.put("profiles.base", new int[] {choice.base()});
        content.put("profiles.clock", choice.clock().name());
        for (int i = 0; i < detrending.effects().size(); i++) {
            content.put("effects." + i + ".knots", detrending.effects().get(i).knots());
            content.put("effects." + i + ".heights", detrending.effects().get(i).heights());
        }
        content.put("drift.wanders", Boolean.toString(detrending.wanders()));
        Tolerances tolerances = detrending.tolerances();
        content.put("tolerances.usualChange", tolerances.usualChange());
        content.put(
                "tolerances.limits",
                new float[] {tolerances.change(), tolerances.unrest(), tolerances.level(), tolerances.usualDistance()});
        content.put("tolerances.aloof", tolerances.aloof());
        content.put("tolerances.lowest", tolerances.lowest());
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

    private static double[][] rows(double[] flat, int width) {
        return IntStream.range(0, flat.length / width)
                .mapToObj(row -> Arrays.copyOfRange(flat, row * width, (row + 1) * width))
                .toArray(double[][]::new);
    }
}
