package tfm.catalog;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import tfm.avro.FrameMark;
import tfm.avro.ModelEntry;
import tfm.avro.Sketch;
import tfm.catalog.client.Cluster;
import tfm.catalog.define.Redefinition;
import tfm.catalog.define.StreamDefiner;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.Task;
import tfm.core.domain.Domain;
import tfm.core.domain.Grid;
import tfm.core.forecast.FlowForecaster;
import tfm.core.forecast.calibration.ErrorCalibration;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.Whitening;
import tfm.core.forecast.linear.Autoregression;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.marginal.Knots;
import tfm.core.forecast.profile.Clock;
import tfm.core.forecast.profile.Profiles;
import tfm.core.forecast.profile.Week;
import tfm.core.forecast.quantile.LinearQuantiles;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.model.SeenFrames;
import tfm.core.network.Parameters;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Streams of six sensors in a catalog, and untrained forecasters for them. */
public final class SmallStreams {
    public static final int SENSORS = 6;

    /** The mark of a topic that is still empty. */
    public static final FrameMark BEGINNING = new FrameMark(List.of(), List.of(), Instant.EPOCH, List.of());

    private SmallStreams() {}

    /** The settings are the definition without its name and domain. */
    public static Redefinition define(Cluster cluster, String name, String settings, List<String> notes) {
        return define(cluster, name, settings, new Grid(2, 3, false, false), notes);
    }

    public static Redefinition define(Cluster cluster, String name, String settings, Grid grid, List<String> notes) {
        StreamDefinition definition = StreamDefinition.parse("name: %s\ndomain: {grid: [%d, %d], wrap: %b}\n%s"
                .formatted(name, grid.rows(), grid.columns(), grid.wrap(), settings));
        return define(cluster, definition, grid.domain(0, true), notes);
    }

    public static Redefinition define(Cluster cluster, StreamDefinition definition, Domain domain, List<String> notes) {
        try (Catalog catalog = new Catalog(cluster)) {
            return new StreamDefiner(cluster, catalog, definition.name() + ".yaml", notes::add)
                    .define(
                            definition,
                            domain,
                            new Sketch(domain.layout().id(), List.of(), List.of(), List.of(), List.of()),
                            false,
                            () -> Basis.of(domain, null, Progress.SILENT));
        }
    }

    public static CatalogStream define(Cluster cluster, String name, String settings) {
        return define(cluster, name, settings, new ArrayList<>()).stream();
    }

    /** Each seed gives another model. */
    public static Model publish(Cluster cluster, CatalogStream defined, long seed, boolean accepted) {
        SignalStream stream = defined.signalStream();
        int values = stream.values();
        int horizon = stream.definition().requireForecast().horizon();
        QuantileModel linear = new QuantileModel(
                new LinearModel(
                        new Detrending(
                                stream,
                                Scaling.identity(values),
                                new Profiles(
                                        stream.definition(),
                                        stream.definition().requireForecast().knownSeasons(),
                                        new Profiles.Choice(Duration.ZERO, Week.USUAL, Profiles.NONE, Clock.LOCAL))),
                        new LinearDrift(Tensor.floats(values, i -> 1), Autoregression.OFF, null, null)),
                new LinearQuantiles(
                        Tensor.floats(Knots.COUNT, Knots::score),
                        null,
                        Tensor.floats(horizon, i -> 1),
                        Tensor.floats(values, i -> 1),
                        1,
                        1));
        Model model = Model.of(
                stream,
                new FlowForecaster(
                        linear.with(Parameters.initial(seed)),
                        ErrorCalibration.none(horizon),
                        new Gaussian(new Whitening(
                                stream.basis(),
                                null,
                                Tensor.of(1, horizon, horizon, i -> i / horizon == i % horizon ? 1 : 0),
                                Tensor.of(values, 1, horizon, i -> 1),
                                null))),
                null,
                SeenFrames.through(Instant.EPOCH),
                Map.of());
        try (Catalog catalog = new Catalog(cluster);
                CatalogWriter writer = new CatalogWriter(cluster, catalog)) {
            writer.publish(
                    defined,
                    model,
                    ModelEntry.newBuilder()
                            .setSignature(catalog.snapshot().signature(defined, Task.FORECAST))
                            .setCreatedAt(Instant.EPOCH)
                            .setAccepted(accepted)
                            .setScores(Map.of())
                            .setRival("")
                            .setRivalScores(Map.of()));
        }
        return model;
    }
}
