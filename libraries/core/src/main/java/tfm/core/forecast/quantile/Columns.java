package tfm.core.forecast.quantile;

import java.util.ArrayList;
import java.util.List;
import tfm.core.tensor.Tensor;

/** Features side by side. A column has a number for each value of a frame, or one for all of them. */
final class Columns {
    private final List<float[]> columns = new ArrayList<>();

    static float capped(float limit, float value) {
        return Math.max(-limit, Math.min(limit, value));
    }

    void add(float[] column) {
        columns.add(column);
    }

    void add(double forAll) {
        add(new float[] {(float) forAll});
    }

    void add(boolean forAll) {
        add(forAll ? 1 : 0);
    }

    int width() {
        return columns.size();
    }

    /** Writes a row for each of these values into an item of a tensor, from a row on. */
    void write(int[] values, Tensor tensor, int firstRow, int item) {
        float[] out = tensor.data();
        int stride = tensor.batch() * tensor.width();
        for (int index = 0; index < columns.size(); index++) {
            float[] column = columns.get(index);
            int mask = column.length == 1 ? 0 : -1;
            for (int row = 0, at = tensor.offset(firstRow, item) + index; row < values.length; row++, at += stride) {
                out[at] = column[values[row] & mask];
            }
        }
    }
}
