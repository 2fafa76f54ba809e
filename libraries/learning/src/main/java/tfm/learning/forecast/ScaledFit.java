package tfm.learning.forecast;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.Prefetcher;
import tfm.core.definition.StreamDefinition;
import tfm.core.definition.ValueKind;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.quantile.CompressedModel;
import tfm.core.forecast.quantile.Compression;
import tfm.core.forecast.quantile.CountTable;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.learning.Split;
import tfm.learning.forecast.linear.CrossFit;
import tfm.learning.forecast.linear.Effort;

/**
 * The linear parts, on the scale that suits the readings.
 *
 * @param batches on that scale
 * @param compression null for the readings as they are
 * @param scaled gives an origin of the readings on that scale
 */
record ScaledFit(
        SignalStream stream,
        Batches batches,
        CrossFit linear,
        @Nullable Compression compression,
        UnaryOperator<Origin> scaled) {
    /** A network learns much of what compression gives the linear parts, so it must lower their loss by this share. */
    private static final double LEAST_GAIN = 0.05;

    /** Takes the scaling of a network that training goes on from. Only readings with a heavy tail are fitted twice. */
    static ScaledFit of(Batches readings, @Nullable Scaling earlier) {
        SignalStream stream = readings.stream();
        Split split = readings.split();
        ScaledFit plain = new ScaledFit(
                stream,
                readings,
                CrossFit.of(stream, split.series(), split.all(), earlier),
                null,
                UnaryOperator.identity());
        Scaling scaling = plain.linear.model().linear().detrending().scaling();
        if (!hasHeavyTail(stream.definition(), scaling)) {
            return plain;
        }
        Compression compression =
                new Compression(scaling, stream.definition().kind().lowest());
        Map<ArrayHistory, ArrayHistory> histories = new ConcurrentHashMap<>();
        UnaryOperator<ArrayHistory> compress =
                one -> histories.computeIfAbsent(one, key -> one.map(compression::compress));
        Batches batches = readings.on(CompressedModel.innerStream(stream), split.map(compress));
        ScaledFit compressed = new ScaledFit(
                stream,
                batches,
                CrossFit.of(
                        batches.stream(),
                        batches.split().series(),
                        batches.split().all(),
                        earlier),
                compression,
                origin -> new Origin(compress.apply((ArrayHistory) origin.history()), origin.slot()));
        List<Origin> origins = Subsample.evenly(
                split.all(),
                Effort.MEASURE.origins((long) stream.values()
                        * stream.definition().requireForecast().horizon()));
        return compressed.loss(origins) < (1 - LEAST_GAIN) * plain.loss(origins) ? compressed : plain;
    }

    /** A model on this scale as one of the readings. */
    MarginalModel serving(QuantileModel model) {
        return compression == null ? model : new CompressedModel(stream, compression, model);
    }

    /** The same, with a linear drift that has not seen what followed an origin. */
    MarginalModel unseen(QuantileModel model, Origin origin) {
        return serving(model.with(linear.driftFor(scaled.apply(origin))));
    }

    /** What an error on this scale counts at a value. It lies halfway to its size in the readings, in which a few peaks would decide all. */
    double importance(int value, float at) {
        return compression == null ? 1 : Math.sqrt(compression.slope(value, at));
    }

    /** Whether most values deviate by more than their distance from the lower bound. Sparse counts have a table of their own. */
    private static boolean hasHeavyTail(StreamDefinition definition, Scaling scaling) {
        ValueKind kind = definition.kind();
        long heavy = IntStream.range(0, scaling.unit().length)
                .filter(i -> scaling.unit()[i] > scaling.level()[i] - kind.lowest())
                .filter(i -> !kind.counts() || scaling.level()[i] > CountTable.DENSE)
                .count();
        return Float.isInfinite(kind.highest()) && !definition.scalesRecently() && 2 * heavy > scaling.unit().length;
    }

    /** The pinball loss of the deciles, in the units of the readings. */
    private double loss(List<Origin> origins) {
        List<Double> levels =
                IntStream.range(1, 10).mapToObj(decile -> decile / 10.0).toList();
        return Prefetcher.of(stream.values(), origins.size(), i -> {
                    Origin origin = origins.get(i);
                    float[][][] quantiles =
                            unseen(linear.model(), origin).at(origin).at(levels);
                    return IntStream.range(0, levels.size())
                            .mapToDouble(level -> loss(origin, quantiles[level], levels.get(level)))
                            .sum();
                })
                .toList()
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }

    private double loss(Origin origin, float[][] quantile, double level) {
        ValueKind kind = stream.definition().kind();
        double sum = 0;
        for (int step = 0; step < quantile.length; step++) {
            float[] frame = origin.future(step);
            for (int i = 0; frame != null && i < frame.length; i++) {
                double miss = frame[i] - kind.bound(quantile[step][i]);
                sum += Double.isNaN(miss) ? 0 : level * miss + Math.max(0, -miss);
            }
        }
        return sum;
    }
}
