package tfm.core.forecast.calibration;

import java.util.List;
import tfm.core.forecast.marginal.MarginalModel;
import tfm.core.forecast.marginal.Marginals;
import tfm.core.history.Origin;
import tfm.core.storage.SafeTensors;
import tfm.core.tensor.Tensor;

/**
 * What the validation frames say of the spread.
 *
 * @param spread each step's factor, since errors on training frames are smaller than later ones
 * @param usualErrors the model's errors there as a multiple of its scale, against which a series' recent ones are
 *     measured; 0 to ignore those
 */
public record ErrorCalibration(float[] spread, float usualErrors) implements Calibration {
    /** Changes nothing. */
    public static ErrorCalibration none(int horizon) {
        return new ErrorCalibration(Tensor.floats(horizon, step -> 1), 0);
    }

    /** With the spread that validation origins need. A few odd frames must not collapse the bands or blow them up. */
    public static ErrorCalibration of(float[] needed, RecentErrors.Source model, int values, List<Origin> validation) {
        double measured = RecentErrors.after(validation, model, values).overallRatio();
        double usual = Double.isNaN(measured) ? 1 : measured;
        return new ErrorCalibration(
                Tensor.floats(needed.length, step -> clamped(needed[step] * clamped(usual) / usual)),
                (float) clamped(usual));
    }

    public static ErrorCalibration read(SafeTensors content) {
        return new ErrorCalibration(content.floats("calibration.spread"), content.floats("calibration.usualErrors")[0]);
    }

    @Override
    public void write(SafeTensors content) {
        content.put("calibration.spread", spread);
        content.put("calibration.usualErrors", new float[] {usualErrors});
    }

    @Override
    public Calibration fedBack(MarginalModel model) {
        float[] own = spread.clone();
        model.sustainingSpread().ifPresent(factor -> own[0] = (float) clamped(factor));
        return new ErrorCalibration(own, 0);
    }

    /** By each step's factor, and by the recent errors. */
    @Override
    public Marginals apply(MarginalModel model, Origin origin, Marginals marginals, TrialMemo memo) {
        PointForecast now = PointForecast.of(marginals);
        float[] ofValues = stretch(
                (earlier, slots) ->
                        memo.forecastAt(earlier.slot()).orElseGet(() -> PointForecast.of(model, earlier, slots)),
                origin,
                now,
                memo);
        memo.keep(origin, now);
        return marginals.stretched(spread, ofValues);
    }

    /** Each value's factor at an origin, on top of the step's. */
    public float[] stretch(RecentErrors.Source model, Origin origin, PointForecast now, TrialMemo memo) {
        int values = now.point()[0].length;
        return usualErrors == 0
                ? Tensor.floats(values, i -> 1)
                : RecentErrors.before(origin, model, values, memo).stretch(usualErrors, now);
    }

    private static double clamped(double factor) {
        return Math.max(0.25, Math.min(4, factor));
    }
}
