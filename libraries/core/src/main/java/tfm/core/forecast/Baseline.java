package tfm.core.forecast;

import tfm.core.definition.ForecastSettings;
import tfm.core.definition.StreamDefinition;
import tfm.core.flow.Noise;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/**
 * The forecaster that needs no fit: each element stays at its last reading, and its members wander from there as far
 * as it has lately moved over as many steps. An element with no recent reading follows its neighbors.
 */
public record Baseline(SignalStream stream) implements Forecaster {
    /** The model id in its forecasts. */
    public static final String ID = "baseline";

    /** Until an element has been seen to move, one step's deviation is this share of its value. */
    private static final double FIRST_GUESS = 0.1;

    /** How many frames before the origin it reads. */
    static int reach(ForecastSettings settings) {
        return Math.max(settings.context(), 4 * settings.horizon());
    }

    @Override
    public Scenarios forecast(StreamDefinition definition, Origin origin, int members, long seed) {
        return Forecaster.super.forecast(definition, origin.readings(definition, stream.values()), members, seed);
    }

    @Override
    public Scenarios draw(Origin origin, int members, Noise noise) {
        ForecastSettings settings = stream.definition().requireForecast();
        float[][] recent = recent(origin, reach(settings));
        float[] last = new float[stream.values()];
        for (int element = 0; element < last.length; element++) {
            last[element] = Float.NaN;
            for (float value : recent[element]) {
                last[element] = Float.isNaN(value) ? last[element] : value;
            }
        }
        last = stream.domain().filled(last);
        float[][] point = new float[settings.horizon()][];
        double[][] deviation = new double[last.length][];
        for (int step = 0; step < point.length; step++) {
            point[step] = last.clone();
        }
        for (int element = 0; element < last.length; element++) {
            deviation[element] = deviations(recent[element], last[element], point.length);
        }
        float[][][] paths = new float[members][point.length][last.length];
        for (float[][] path : paths) {
            for (int element = 0; element < last.length; element++) {
                double walk = 0;
                for (int step = 0; step < point.length; step++) {
                    walk += noise.next();
                    path[step][element] =
                            (float) (last[element] + deviation[element][step] * walk / Math.sqrt(step + 1));
                }
            }
        }
        return new Scenarios(point, paths);
    }

    /** As [element][time], oldest first. */
    private float[][] recent(Origin origin, int length) {
        float[][] recent = new float[stream.values()][length];
        for (int i = 0; i < length; i++) {
            float[] frame = origin.past(origin.slot() - length + i);
            for (int element = 0; element < recent.length; element++) {
                recent[element][i] = frame == null ? Float.NaN : frame[element];
            }
        }
        return recent;
    }

    /** The root mean square change over 1, 2, ... steps. Past the end of the evidence it grows like a random walk's. */
    private static double[] deviations(float[] series, float last, int horizon) {
        double[] deviations = new double[horizon];
        for (int lag = 1; lag <= horizon; lag++) {
            double squares = 0;
            int pairs = 0;
            for (int i = lag; i < series.length; i++) {
                double change = series[i] - series[i - lag];
                if (!Double.isNaN(change)) {
                    squares += change * change;
                    pairs++;
                }
            }
            double guess = lag == 1 ? FIRST_GUESS * Math.abs(last) : deviations[lag - 2] * Math.sqrt(lag / (lag - 1.0));
            deviations[lag - 1] = pairs > 0 ? Math.sqrt(squares / pairs) : guess;
        }
        return deviations;
    }
}
