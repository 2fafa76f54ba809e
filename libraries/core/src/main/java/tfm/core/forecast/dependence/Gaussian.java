package tfm.core.forecast.dependence;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import tfm.core.flow.Noise;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.spectrum.Basis;
import tfm.core.storage.SafeTensors;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/** The dependence of a Gaussian copula. It is also where the flow starts. */
public final class Gaussian implements Dependence {
    /** Members are drawn for about this many values at a time, which keeps a network's workspace small and in the cache. */
    private static final int ROWS = 1024;

    /** Without a network, since on a large domain each turn reads the whole basis. */
    private static final int FEWEST_AT_ONCE = 8;

    /** How many classes the deviations fall into. */
    public static final int SIZES = 24;

    private final Whitening trained;
    private final float[] factors;
    private final Whitening whitening;

    /** As in training. */
    public Gaussian(Whitening trained) {
        this(trained, Tensor.floats(SIZES, size -> 1));
    }

    /**
     * @param trained that of the training scores
     * @param factors of its deviations, by their {@link #size}, since errors go together more closely in frames that a model has not trained on
     */
    public Gaussian(Whitening trained, float[] factors) {
        this.trained = trained;
        this.factors = factors;
        whitening = trained.map(deviation -> deviation * factors[size(deviation)]);
    }

    /** The class of a deviation. Each is √e times as wide as the one before. */
    public static int size(double deviation) {
        return (int) Math.max(0, Math.min(SIZES - 1, SIZES / 2 + Math.round(2 * Math.log(deviation))));
    }

    static Gaussian read(Basis basis, SafeTensors content) {
        return new Gaussian(Whitening.read(basis, content), content.floats("scores.factors"));
    }

    Whitening calibrated() {
        return whitening;
    }

    /** The flow runs in its coordinates. */
    public Whitening trained() {
        return trained;
    }

    @Override
    public float[][][] scores(Origin origin, Marginals marginals, int members, Noise noise) {
        return draw(members, noise);
    }

    /** The same at any origin. */
    public float[][][] draw(int members, Noise noise) {
        return draw(members, FEWEST_AT_ONCE, noise, state -> {});
    }

    /** The scores of white noise that is first moved in place. */
    float[][][] draw(int members, int fewestAtOnce, Noise noise, Consumer<Tensor> move) {
        int values = whitening.values();
        List<float[][]> paths = new ArrayList<>();
        int atOnce = Math.max(fewestAtOnce, ROWS / values);
        for (int first = 0; first < members; first += atOnce) {
            Tensor state = noise.tensor(values, Math.min(atOnce, members - first), whitening.horizon());
            move.accept(state);
            paths.addAll(scoresOf(state));
        }
        return paths.toArray(float[][][]::new);
    }

    List<float[][]> scoresOf(Tensor state) {
        try (ArrayOps ops = ArrayOps.open()) {
            return paths(whitening.scores(ops, state));
        }
    }

    /** Each member of a tensor shaped [value, member, step], as [step][value]. */
    public static List<float[][]> paths(Tensor scores) {
        float[][][] paths = new float[scores.batch()][scores.width()][scores.elements()];
        for (int value = 0; value < scores.elements(); value++) {
            for (int member = 0; member < paths.length; member++) {
                for (int step = 0; step < scores.width(); step++) {
                    paths[member][step][value] = scores.get(value, member, step);
                }
            }
        }
        return List.of(paths);
    }

    @Override
    public void condition(float[][][] scores, float[][] given, double tolerance) {
        Conditioning.apply(whitening::covariance, scores, given, tolerance);
    }

    @Override
    public Dependence continuing(Supplier<float[][]> recent) {
        return OwnCovariance.of(this, this, recent.get());
    }

    @Override
    public boolean isGaussian() {
        return true;
    }

    @Override
    public Gaussian gaussian() {
        return this;
    }

    @Override
    public void write(SafeTensors content) {
        trained.write(content);
        content.put("scores.factors", factors);
    }
}
