package tfm.core.forecast.quantile;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tfm.core.tensor.Tensor;

/** Features side by side. A column has a number for each value of a frame, or one for all of them. */
final class Columns {
    private final List<float[]> columns = new ArrayList<>();
    private final List<Object> subjects = new ArrayList<>();
    private Object subject = "";

    static float capped(float limit, float value) {
        return Math.max(-limit, Math.min(limit, value));
    }

    /** What the next columns are about. It is made a text only when the names are asked for. */
    Columns about(Object next) {
        subject = next;
        return this;
    }

    /** Each is its subject and its number within that, such as {@code gaps#2}. */
    List<String> names() {
        Map<Object, Integer> counts = new HashMap<>();
        return subjects.stream()
                .map(one -> one + "#" + counts.merge(one, 1, Integer::sum))
                .toList();
    }

    void add(float[] column) {
        columns.add(column);
        subjects.add(subject);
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
