package tfm.learning.forecast.linear;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import tfm.core.forecast.linear.Context;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.LinearDrift;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** Fits the two regressions that work on the coefficients, to what the shared autoregression leaves. */
final class SpectralFit {

    /** A stage costs time in every forecast, so it must gain at least this share of the squared error. */
    private static final double LEAST_GAIN = 0.002;

    private static final long MOST_MULTIPLICATIONS = 60_000_000_000L;

    /** Of each stage's weights, which are in every model file. So a large domain regresses across its lowest modes only. */
    private static final int MOST_WEIGHTS = 1_500_000;

    private static final int MOST_MODES_ACROSS = 210;

    /** The level is the mean of all folds, so in a shorter series the other folds give away the one that is left out. */
    private static final int FEWEST_ORIGINS_ACROSS = 100;

    private final Origins origins;
    private final AutoregressionFit first;
    private final LinearDrift shared;
    private final Folds folds;
    private final int horizon;
    private final int coefficients;
    private final int across;
    private final int lags;
    private final int[] sample;
    private final List<Row> rows;

    /** One origin: its past as [lag][coefficient], and what is left to explain as [step][coefficient]. */
    private record Row(float[][] past, float[] summary, float[][] left) {}

    SpectralFit(Detrending detrending, Origins origins, AutoregressionFit first, float[] weights) {
        this.origins = origins;
        this.first = first;
        shared = new LinearDrift(weights, first.autoregression(), null, null);
        SignalStream stream = origins.stream();
        int context = stream.definition().requireForecast().context();
        horizon = origins.horizon();
        folds = Folds.fifths(origins.all().size(), horizon);
        coefficients = stream.coefficients();
        across = Math.min(Math.min(coefficients, MOST_MODES_ACROSS), (int)
                Math.sqrt((double) MOST_WEIGHTS / LinearDrift.SUMMARIES / horizon));
        lags = Math.min(Math.min(context, AutoregressionFit.MOST_LAGS), (int) Math.max(
                1,
                Math.min(
                        Math.sqrt((double) MOST_WEIGHTS / coefficients),
                        (double) MOST_WEIGHTS / coefficients / horizon)));
        long affordable =
                MOST_MULTIPLICATIONS / stream.values() / stream.basis().modes() / (context + horizon);
        sample = origins.sample(
                Math.max(32, Math.min(affordable, Effort.REGRESSION.origins((long) coefficients * (lags + horizon)))));
        rows = origins.map(sample, index -> row(detrending.at(origins.all().get(index))));
    }

    /** First without each of the {@link Folds#fifths}, and last of all origins. */
    List<LinearDrift> fit() {
        List<Tensor> modes = modes();
        List<Tensor> all = origins.usable().length < FEWEST_ORIGINS_ACROSS ? List.of() : across();
        return IntStream.rangeClosed(0, Folds.COUNT)
                .mapToObj(fold -> new LinearDrift(
                        shared.weights(),
                        shared.shared(),
                        modes.isEmpty() ? null : modes.get(fold),
                        all.isEmpty() ? null : all.get(fold)))
                .toList();
    }

    private Row row(Context context) {
        Basis basis = origins.stream().basis();
        double[][] left = new double[horizon][];
        for (int step = 0; step < horizon; step++) {
            left[step] = context.outcome(step);
            float[] explained = shared.shared().at(context, step);
            for (int i = 0; i < explained.length; i++) {
                left[step][i] = first.isMuchWorse(context, i) ? Double.NaN : left[step][i] - explained[i];
            }
        }
        float[][] past = shared.past(origins.stream(), context);
        return new Row(Arrays.copyOf(past, lags), LinearDrift.summary(past, across), shared.spectra(basis, left));
    }

    /** Empty if the stage is switched off. Otherwise it takes what each fold's fit explains out of that fold's rows. */
    private List<Tensor> modes() {
        List<Ridge> ridges = origins.map(
                IntStream.range(0, coefficients).toArray(),
                mode -> new Ridge(
                        row -> doubles(lags, lag -> rows.get(row).past[lag][mode]),
                        row -> doubles(horizon, step -> rows.get(row).left[step][mode]),
                        sample,
                        folds,
                        Ridge::quickly));
        Optional<Penalty> penalty =
                Penalty.choose(ridges, Ridge.LEAST_QUICK_PENALTY, Math.max(LEAST_GAIN, origins.minimumImprovement()));
        if (penalty.isEmpty()) {
            return List.of();
        }
        List<List<DMatrixRMaj>> each = ridges.stream()
                .map(ridge -> ridge.weights(penalty.get().value()))
                .toList();
        List<Tensor> weights = IntStream.rangeClosed(0, Folds.COUNT)
                .mapToObj(fold -> Tensor.of(
                        lags,
                        horizon,
                        coefficients,
                        i -> each.get(i % coefficients).get(fold).get(i / coefficients)))
                .toList();
        int[] steps = IntStream.range(0, horizon).toArray();
        for (int index = 0; index < sample.length; index++) {
            Row row = rows.get(index);
            float[][] explained = LinearDrift.ofModes(weights.get(folds.of(sample[index])), row.past, steps);
            for (int step = 0; step < horizon; step++) {
                for (int mode = 0; mode < coefficients; mode++) {
                    row.left[step][mode] -= explained[step][mode];
                }
            }
        }
        return weights;
    }

    /** Empty if the stage is switched off. */
    private List<Tensor> across() {
        Ridge ridge = new Ridge(
                row -> doubles(LinearDrift.SUMMARIES * across, i -> rows.get(row).summary[i]),
                row -> doubles(horizon * across, i -> rows.get(row).left[i / across][i % across]),
                sample,
                folds,
                Ridge::quickly);
        return Penalty.chooseCautiously(
                        ridge, Ridge.LEAST_QUICK_PENALTY, Math.max(LEAST_GAIN, origins.minimumImprovement()))
                .map(penalty -> ridge.weights(penalty.value()).stream()
                        .map(Ridge::floats)
                        .toList())
                .orElse(List.of());
    }

    private static double[] doubles(int length, IntToDoubleFunction entry) {
        double[] all = new double[length];
        Arrays.setAll(all, entry);
        return all;
    }
}
