package tfm.core.forecast;

import java.util.List;
import tfm.core.history.Origin;
import tfm.core.tensor.Tensor;

/**
 * What the validation frames say of the spread.
 *
 * @param modeSpread the factor of each coefficient's noise, which sets how far the elements move together
 * @param spread each step's factor, since errors on training frames are smaller than later ones
 * @param usualErrors the model's errors there as a multiple of its scale, against which a series' recent ones are
 *     measured; 0 to ignore those
 */
public record Calibration(float[] modeSpread, float[] spread, float usualErrors) {
    /** With the steps and the recent errors not yet calibrated. */
    public static Calibration ofModes(float[] modeSpread, int horizon) {
        return new Calibration(modeSpread, Tensor.floats(horizon, step -> 1), 0);
    }

    /** With the spread that validation origins need. A few odd frames must not collapse the bands or blow them up. */
    public Calibration withSteps(float[] needed, RecentErrors.Source model, int values, List<Origin> validation) {
        double measured = RecentErrors.after(validation, model, values).network();
        double usual = Double.isNaN(measured) ? 1 : measured;
        return new Calibration(
                modeSpread, Tensor.floats(needed.length, step -> tame(needed[step] * tame(usual) / usual)), (float)
                        tame(usual));
    }

    /** Each value's factor at an origin, on top of the step's. */
    public float[] stretch(RecentErrors.Source model, Origin origin, Expectation now) {
        int values = now.point()[0].length;
        return usualErrors == 0
                ? Tensor.floats(values, i -> 1)
                : RecentErrors.before(origin, model, values).stretch(usualErrors, now);
    }

    private static double tame(double factor) {
        return Math.max(0.25, Math.min(4, factor));
    }
}
