package tfm.wire.codec;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;

/** Between arrays of floats and the lists that Avro's classes hold. */
public final class Floats {
    private Floats() {}

    /** It lets a writer reach the array. */
    public static final class View extends AbstractList<Float> {
        public final float[] values;

        private View(float[] values) {
            this.values = values;
        }

        @Override
        public Float get(int index) {
            return values[index];
        }

        @Override
        public int size() {
            return values.length;
        }
    }

    /** A view, not a copy. */
    public static List<Float> list(float[] values) {
        return new View(values);
    }

    public static List<List<Float>> list(float[][] values) {
        return Arrays.stream(values).map(Floats::list).toList();
    }

    public static List<List<List<Float>>> list(float[][][] values) {
        return Arrays.stream(values).map(Floats::list).toList();
    }

    public static float[] array(List<Float> values) {
        if (values instanceof View view) {
            return view.values.clone();
        }
        float[] array = new float[values.size()];
        for (int i = 0; i < array.length; i++) {
            array[i] = values.get(i);
        }
        return array;
    }
}
