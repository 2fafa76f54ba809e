package tfm.core.forecast.quantile;

import java.util.stream.IntStream;
import tfm.core.history.Scaling;
import tfm.core.tensor.Tensor;

/**
 * A scale for readings with a heavy upper tail, on which their errors are about alike at all levels. It follows asinh from the lower bound up to
 * three deviations above each value's mean. From there it goes straight on, so that a record is followed and never magnified.
 */
public final class Compression {
    /** Where asinh turns from straight to logarithmic, as a share of the way from the lower bound to the mean. */
    private static final float KNEE = 0.3f;

    private static final float TOP = 3;

    private final Scaling scaling;
    private final float lowest;
    private final float[] knee;

    /** In multiples of the knee. */
    private final float[] top;

    /** The same height on the compressed scale. */
    private final double[] bentTop;

    /** From the readings' means and deviations, and their lower bound. */
    public Compression(Scaling scaling, float lowest) {
        this.scaling = scaling;
        this.lowest = lowest;
        float[] unit = scaling.unit();
        knee = Tensor.floats(unit.length, i -> KNEE * Math.max(scaling.level()[i] - lowest, KNEE * unit[i]));
        top = Tensor.floats(unit.length, i -> (scaling.restore(i, TOP) - lowest) / knee[i]);
        bentTop = IntStream.range(0, top.length).mapToDouble(i -> asinh(top[i])).toArray();
    }

    /** Which the JDK lacks. */
    public static double asinh(double x) {
        return Math.copySign(Math.log(Math.abs(x) + Math.sqrt(1 + x * x)), x);
    }

    public Scaling scaling() {
        return scaling;
    }

    /** What lies at or below the lower bound stays where it is, and NaN stays NaN. */
    public float[] compress(float[] frame) {
        return Tensor.floats(frame.length, i -> {
            double height = (frame[i] - lowest) / knee[i];
            double bent = Math.max(0, Math.min(height, top[i]));
            double slope = Math.sqrt(1 + bent * bent);
            return lowest + knee[i] * (asinh(bent) + (height - bent) / slope);
        });
    }

    /** The inverse, which below the lower bound changes nothing. */
    public float expand(int value, float compressed) {
        double bent = bent(value, compressed);
        return (float) (lowest
                + knee[value] * (Math.sinh(bent) - bent * Math.cosh(bent))
                + (compressed - lowest) * Math.cosh(bent));
    }

    /** How far a reading moves for each step on the compressed scale. */
    public double slope(int value, float compressed) {
        return Math.cosh(bent(value, compressed));
    }

    /** The part of a compressed value's height that lies on the curve, in multiples of the knee. */
    private double bent(int value, float compressed) {
        return Math.max(0, Math.min(bentTop[value], (compressed - lowest) / knee[value]));
    }
}
