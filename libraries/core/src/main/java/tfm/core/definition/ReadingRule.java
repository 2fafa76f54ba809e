package tfm.core.definition;

import java.util.List;

/** Which values are readings: those of a kind that are no mark for a missing one. */
public record ReadingRule(ValueKind kind, List<Double> missingValues) {
    /** Whether a value is a measurement, within the bounds or not. */
    public boolean isMeasured(float value) {
        return Math.abs(value) <= StreamDefinition.LARGEST_READING
                && missingValues.stream().noneMatch(missing -> missing.floatValue() == value);
    }

    /** A copy of the frame with NaN for each value that is no reading. */
    float[] readings(float[] frame) {
        float[] readings = frame.clone();
        float least = Math.max(-StreamDefinition.LARGEST_READING, kind.lowest());
        float most = Math.min(StreamDefinition.LARGEST_READING, kind.highest());
        for (int i = 0; i < readings.length; i++) {
            if (readings[i] < least || readings[i] > most) {
                readings[i] = Float.NaN;
            }
        }
        for (Double listed : missingValues) {
            float missing = listed.floatValue();
            for (int i = 0; i < readings.length; i++) {
                if (readings[i] == missing) {
                    readings[i] = Float.NaN;
                }
            }
        }
        return readings;
    }
}
