package tfm.learning.forecast.linear;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.forecast.linear.LinearModel;
import tfm.core.forecast.quantile.LinearQuantiles;
import tfm.core.forecast.quantile.QuantileModel;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * The profiles, the linear drift and its errors' quantiles, fitted on some origins. Each of those origins also gets a drift
 * that left out its fifth of the time, or the network would learn to trust an overfitted forecast.
 */
public final class CrossFit {
    private final QuantileModel model;
    private final List<LinearDrift> drifts;
    private final Origins origins;

    /** For each series, the fold from each slot on. */
    private final IdentityHashMap<History, TreeMap<Long, Integer>> folds = new IdentityHashMap<>();

    private CrossFit(QuantileModel model, List<LinearDrift> drifts, Origins origins) {
        this.model = model;
        this.drifts = drifts;
        this.origins = origins;
        Folds fifths = Folds.fifths(origins.all().size(), origins.horizon());
        for (int index = 0; index < origins.all().size(); index++) {
            Origin origin = origins.all().get(index);
            TreeMap<Long, Integer> own = folds.computeIfAbsent(origin.history(), history -> new TreeMap<>());
            if (own.isEmpty() || own.lastEntry().getValue() != fifths.of(index)) {
                own.put(origin.slot(), fifths.of(index));
            }
        }
    }

    /**
     * @param all series by series, each in the order of time
     * @param earlier the scaling of a network that training goes on from
     */
    public static CrossFit of(
            SignalStream stream, List<ArrayHistory> series, List<Origin> all, @Nullable Scaling earlier) {
        Detrending plain = new DetrendingFit(series, Origins.of(stream, all)).fit(earlier);
        Origins origins = Origins.of(stream, all).informed(plain);
        Detrending detrending = plain.with(plain.level(), TolerancesFit.of(plain, series, origins));
        float[] weights = weights(detrending);
        AutoregressionFit shared = AutoregressionFit.of(detrending, origins, weights);
        List<LinearDrift> drifts = new SpectralFit(detrending, origins, shared, weights).fit();
        Folds fifths = Folds.fifths(all.size(), origins.horizon());
        LinearQuantiles start =
                new LinearQuantilesFit(detrending, origins, index -> drifts.get(fifths.of(index)), shared).fit();
        return new CrossFit(
                new QuantileModel(new LinearModel(detrending, drifts.get(Folds.COUNT)), start), drifts, origins);
    }

    /** Without a network. */
    public QuantileModel model() {
        return model;
    }

    /** One that has not seen what followed this origin. */
    public LinearDrift driftFor(Origin origin) {
        return Optional.ofNullable(folds.get(origin.history()))
                .map(own -> own.floorEntry(origin.slot()))
                .map(entry -> drifts.get(entry.getValue()))
                .orElse(model.linear().drift());
    }

    /** The origins whose profile rests on no day of the right kind, unless most are such. */
    public Set<Origin> uninformed() {
        return IntStream.range(0, origins.all().size())
                .filter(index -> Arrays.binarySearch(origins.usable(), index) < 0)
                .mapToObj(origins.all()::get)
                .collect(Collectors.toSet());
    }

    /** Errors count in the user's units, but within limits, so that small elements are learned too. */
    private static float[] weights(Detrending detrending) {
        float[] unit = detrending.scaling().unit();
        double usual = IntStream.range(0, unit.length)
                .mapToDouble(i -> unit[i])
                .average()
                .orElseThrow();
        return Tensor.floats(
                unit.length,
                i -> detrending.stream().definition().scalesRecently()
                        ? 1
                        : Math.max(0.25, Math.min(4, unit[i] / usual)));
    }
}
