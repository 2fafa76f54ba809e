package tfm.learning.forecast;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import tfm.core.definition.Aggregate;
import tfm.core.forecast.dependence.Gaussian;
import tfm.core.forecast.dependence.Whitening;
import tfm.core.spectrum.Basis;
import tfm.core.spectrum.DenseEigensolver;
import tfm.core.spectrum.Mode;
import tfm.core.statistics.Matrices;
import tfm.core.statistics.ShrunkCorrelation;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * Fits the Gaussian of the normal scores. Their covariance across values is shrunk toward a variance for each mode of the Laplacian, by as much as
 * chance explains of the difference. On many values the modes stand alone.
 */
final class WhiteningFit {
    /** It takes an eigendecomposition of this size. */
    static final int MOST_CORRELATED = 512;

    private static final double LEAST_VARIANCE = 1e-4;

    /** With so many independent scores, a class of directions counts as much as the narrower ones before it. */
    private static final double DOUBT = 8;

    private WhiteningFit() {}

    /** From scores shaped [value, origin, step], in the order of time. */
    static Whitening of(Basis basis, Tensor scores) {
        Tensor steps = eigenvectors(moments(scores));
        Tensor components;
        Tensor spectrum;
        try (ArrayOps ops = ArrayOps.open()) {
            components = ops.dense(scores, steps, null).copy();
            spectrum = ops.mix(basis.orthonormal().transposed(), components).copy();
        }
        Tensor variances = variances(spectrum);
        if (spectrum.elements() < scores.elements()) {
            return new Whitening(
                    basis, null, steps, deviations(variances), deviations(rest(variances(components), variances)));
        }
        return scores.elements() > MOST_CORRELATED
                ? new Whitening(basis, null, steps, deviations(variances), null)
                : correlated(basis, steps, spectrum, variances);
    }

    /** With the variances that held-out scores have. A few origins cannot tell each direction's own, so all of about the same width share a factor. */
    static Gaussian calibrated(Whitening trained, Tensor heldOut, double independent) {
        float[] own = trained.deviation().data();
        double[] counts = new double[Gaussian.SIZES];
        double[] ratios = new double[Gaussian.SIZES];
        try (ArrayOps ops = ArrayOps.open()) {
            float[] held = variances(trained.alongAxes(ops, heldOut)).data();
            for (int i = 0; i < own.length; i++) {
                counts[Gaussian.size(own[i])] += independent;
                ratios[Gaussian.size(own[i])] += independent * held[i] / (own[i] * own[i]);
            }
        }
        float[] all = variances(trained.states().apply(heldOut)).data();
        double ratio = Aggregate.MEAN.of(all.length, i -> all[i]);
        float[] factors = new float[Gaussian.SIZES];
        for (int size = 0; size < factors.length; size++) {
            ratio = (DOUBT * ratio + ratios[size]) / (DOUBT + counts[size]);
            factors[size] = (float) Math.sqrt(Math.max(LEAST_VARIANCE, ratio));
        }
        return new Gaussian(trained, factors);
    }

    private static Whitening correlated(Basis basis, Tensor steps, Tensor spectrum, Tensor byMode) {
        int size = spectrum.elements();
        int horizon = spectrum.width();
        float[] units = Tensor.floats(
                size, mode -> Math.sqrt(LEAST_VARIANCE + Aggregate.MEAN.of(horizon, k -> byMode.get(mode, 0, k))));
        int rows = spectrum.size() / size;
        ShrunkCorrelation shrunk = ShrunkCorrelation.of(
                Tensor.of(1, size, rows, i -> spectrum.data()[i] / units[i / rows])
                        .transposed(),
                units);
        Tensor turn = eigenvectors(
                Matrices.of(size, size, i -> units[i / size] * shrunk.matrix().get(i) * units[i % size]));
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor measured = variances(ops.mix(turn.transposed(), spectrum));
            Tensor modal = ops.mix(turn.transposed().map(entry -> entry * entry), byMode);
            return new Whitening(
                    basis,
                    turn,
                    steps,
                    deviations(Tensor.of(
                            size,
                            1,
                            horizon,
                            i -> measured.data()[i] + shrunk.shrinkage() * (modal.data()[i] - measured.data()[i]))),
                    null);
        }
    }

    /** The mean variance of the directions that the modes leave out. */
    private static Tensor rest(Tensor all, Tensor inside) {
        return Tensor.of(
                1,
                1,
                all.width(),
                k -> (Aggregate.SUM.of(all.elements(), i -> all.get(i, 0, k))
                                - Aggregate.SUM.of(inside.elements(), i -> inside.get(i, 0, k)))
                        / (all.elements() - inside.elements()));
    }

    /** Over the origins. */
    private static Tensor variances(Tensor x) {
        return Tensor.of(
                x.elements(),
                1,
                x.width(),
                i -> Aggregate.MEAN.of(x.batch(), item -> Math.pow(x.get(i / x.width(), item, i % x.width()), 2)));
    }

    private static Tensor deviations(Tensor variances) {
        return variances.map(variance -> Math.sqrt(Math.max(LEAST_VARIANCE, variance)));
    }

    /** Of the steps. */
    private static DMatrixRMaj moments(Tensor scores) {
        int horizon = scores.width();
        Tensor rows = Tensor.matrix(scores.size() / horizon, horizon, scores.data());
        float[][] products = Matrices.product(rows.transposed(), rows);
        return Matrices.of(horizon, horizon, i -> products[i / horizon][i % horizon]);
    }

    /** As columns. Each begins above 0, so that a refit finds much the same ones, and the flow's weights still suit them. */
    private static Tensor eigenvectors(DMatrixRMaj symmetric) {
        List<Mode> modes = DenseEigensolver.all(symmetric);
        int size = modes.size();
        return Tensor.of(
                1,
                size,
                size,
                i -> Math.copySign(1, modes.get(i % size).vector()[0])
                        * modes.get(i % size).vector()[i / size]);
    }
}
