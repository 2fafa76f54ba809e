package tfm.core.forecast.dependence;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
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
    private static final int ROWS = Integer.getInteger("ROWS", 1024);

    private final Whitening trained;
    private final float power;
    private final Whitening whitening;

    /**
     * @param trained that of the training scores
     * @param power of its deviations, since a model leaves more of what its errors share in frames that it has not trained on
     */
    public Gaussian(Whitening trained, float power) {
        this.trained = trained;
        this.power = power;
        whitening = power == 1 ? trained : trained.power(power);
    }

    static Gaussian read(Basis basis, SafeTensors content) {
        return new Gaussian(Whitening.read(basis, content), content.floats("scores.power")[0]);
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
        return draw(members, noise, state -> {});
    }

    /** The scores of white noise that is first moved in place. */
    float[][][] draw(int members, Noise noise, Consumer<Tensor> move) {
        int values = whitening.values();
        List<float[][]> paths = new ArrayList<>();
        int atOnce = Math.max(1, ROWS / values);
        for (int first = 0; first < members; first += atOnce) {
            Tensor state = noise.tensor(values, Math.min(atOnce, members - first), whitening.horizon());
            move.accept(state);
            try (ArrayOps ops = ArrayOps.open()) {
                paths.addAll(paths(whitening.scores(ops, state)));
            }
        }
        return paths.toArray(float[][][]::new);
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
        content.put("scores.power", new float[] {power});
    }
}
