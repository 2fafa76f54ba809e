package tfm.core.forecast.linear;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tfm.core.domain.GapFiller;
import tfm.core.spectrum.Basis;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.ArrayOps;
import tfm.core.tensor.Tensor;

/**
 * Three ridge regressions of the deviations, each on what the one before left. The last two work on the coefficients
 * {@code c = Uᵀ (weights · d)}. Like the paper's drift H(L), the second acts on each mode apart. It is unrelated to the flow's drift.
 *
 * @param weights how much each value's errors count
 * @param modes an autoregression for each coefficient, as [lag, step, coefficient]; null if it is switched off
 * @param across from the {@link #summary} of the lowest m coefficients to those at each step, as a matrix of
 *     [3 m, step · m]; null if it is switched off
 */
public record LinearDrift(
        float[] weights,
        Autoregression shared,
        @Nullable Tensor modes,
        @Nullable Tensor across) {
    /** How many numbers of each coefficient a {@link #summary} has. */
    public static final int SUMMARIES = 3;

    /** What one element tells the others stops at so many units, so that a wild reading harms only its own forecast. */
    public static final float SHARED_LIMIT = 4;

    /** The last value, the mean of the last three and the mean of all, for each of the first coefficients of [lag][coefficient]. */
    public static float[] summary(float[][] spectra, int count) {
        float[] summary = new float[SUMMARIES * count];
        int[] lengths = {1, Math.min(3, spectra.length), spectra.length};
        for (int part = 0; part < SUMMARIES; part++) {
            for (int lag = 0; lag < lengths[part]; lag++) {
                for (int i = 0; i < count; i++) {
                    summary[part * count + i] += spectra[lag][i] / lengths[part];
                }
            }
        }
        return summary;
    }

    /** The coefficients of some frames of deviations. A gap is 0. */
    public float[][] spectra(Basis basis, double[][] frames) {
        float[][] weighted = new float[frames.length][weights.length];
        for (int frame = 0; frame < frames.length; frame++) {
            for (int i = 0; i < weights.length; i++) {
                weighted[frame][i] = Double.isNaN(frames[frame][i]) ? 0 : weights[i] * limited(frames[frame][i]);
            }
        }
        return basis.project(weighted);
    }

    /**
     * The coefficients of a context, as [lag][coefficient]. In a gap a value moves as its neighbors do, since one that stood still
     * would look like a rough mode, and mislead the forecasts of the others. So does one that is not trusted.
     */
    public float[][] past(SignalStream stream, Context context) {
        Upsets upsets = context.upsets();
        double[][] frames = new double[context.deviations().length][weights.length];
        double[] before = new double[weights.length];
        for (int lag = frames.length - 1; lag >= 0; lag--) {
            double[] now = frames[lag];
            float[] readings = context.readings()[lag];
            float[] changes = new float[now.length];
            for (int i = 0; i < now.length; i++) {
                now[i] = context.deviations()[lag][i] + upsets.offset()[i];
                changes[i] = Float.isNaN(readings[i]) || upsets.trust()[i] < 1
                        ? Float.NaN
                        : limited(now[i]) - limited(before[i]);
            }
            int[] gaps = GapFiller.gaps(changes);
            if (gaps.length > 0 && gaps.length < now.length) {
                float[] filled = stream.domain().filled(changes);
                for (int gap : gaps) {
                    float trust = Float.isNaN(readings[gap]) ? 0 : upsets.trust()[gap];
                    now[gap] = trust * limited(now[gap]) + (1 - trust) * (before[gap] + filled[gap]);
                }
            }
            before = now;
        }
        return spectra(stream.basis(), frames);
    }

    public LinearForecast forecast(SignalStream stream, Context context, int[] steps) {
        Basis basis = stream.basis();
        float[][] past = modes == null && across == null ? new float[0][] : past(stream, context);
        float[][] nothing = new float[steps.length][weights.length];
        List<float[][]> stages = List.of(
                Arrays.stream(steps).mapToObj(step -> shared.at(context, step)).toArray(float[][]::new),
                modes == null ? nothing : values(basis, ofModes(modes, past, steps)),
                across == null ? nothing : values(basis, ofAll(across, past, steps)));
        // An element that goes its own way has nothing to learn from the others either.
        float[] trust = context.upsets().trust();
        for (float[][] stage : stages.subList(1, stages.size())) {
            for (float[] frame : stage) {
                for (int i = 0; i < frame.length; i++) {
                    frame[i] *= trust[i];
                }
            }
        }
        for (int index = 0; index < steps.length; index++) {
            float[] size = context.size(steps[index]);
            for (float[][] stage : stages) {
                for (int i = 0; i < size.length; i++) {
                    stage[index][i] *= size[i];
                }
            }
        }
        return new LinearForecast(context, steps, stages);
    }

    /** What each coefficient's own autoregression says of some steps, from [lag][coefficient]. */
    public static float[][] ofModes(Tensor modes, float[][] past, int[] steps) {
        float[][] spectra = new float[steps.length][modes.width()];
        for (int index = 0; index < steps.length; index++) {
            for (int lag = 0; lag < modes.elements(); lag++) {
                int from = modes.offset(lag, steps[index]);
                for (int i = 0; i < modes.width(); i++) {
                    spectra[index][i] += modes.data()[from + i] * past[lag][i];
                }
            }
        }
        return spectra;
    }

    private static float limited(double deviation) {
        return Math.max(-SHARED_LIMIT, Math.min(SHARED_LIMIT, (float) deviation));
    }

    private static float[][] ofAll(Tensor across, float[][] past, int[] steps) {
        int count = across.batch() / SUMMARIES;
        float[][] spectra = new float[steps.length][past[0].length];
        try (ArrayOps ops = ArrayOps.open()) {
            Tensor all = ops.dense(new Tensor(1, 1, across.batch(), summary(past, count)), across, null);
            for (int index = 0; index < steps.length; index++) {
                System.arraycopy(all.data(), steps[index] * count, spectra[index], 0, count);
            }
        }
        return spectra;
    }

    private float[][] values(Basis basis, float[][] spectra) {
        float[][] frames = basis.restore(spectra);
        for (float[] frame : frames) {
            for (int i = 0; i < frame.length; i++) {
                frame[i] /= weights[i];
            }
        }
        return frames;
    }
}
