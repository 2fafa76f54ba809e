package tfm.wire;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;

/** Between arrays of floats and the lists that Avro's classes hold. */
public final class Floats {
    private Floats() {}

    /** A view, not a copy. */
    public static List<Float> list(float[] values) {
        return new AbstractList<>() {
            @Override
            public Float get(int index) {
                return values[index];
            }

            @Override
            public int size() {
                return values.length;
            }
        };
    }

    public static List<List<Float>> list(float[][] values) {
        return Arrays.stream(values).map(Floats::list).toList();
    }

    public static List<List<List<Float>>> list(float[][][] values) {
        return Arrays.stream(values).map(Floats::list).toList();
    }

    public static float[] array(List<Float> values) {
        float[] array = new float[values.size()];
        for (int i = 0; i < array.length; i++) {
            array[i] = values.get(i);
        }
        return array;
    }
}
