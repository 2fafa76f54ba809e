package tfm.io.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;

/** An array whose first axis counts the rows. Its other axes make up a row, the last one fastest. A vector is one row. */
final class ArrayTable implements Table {
    private final NumberArray array;
    private final @Nullable String feature;
    private final long height;
    private final long rowStride;
    private final long[] sizes;
    private final long[] strides;
    private final long first;
    private final int width;

    private final class ArrayRow implements Row {
        private final long index;

        ArrayRow(long index) {
            this.index = index;
        }

        @Override
        public int size() {
            return width;
        }

        @Override
        public String get(int column) {
            double value = number(column);
            return value == (long) value ? Long.toString((long) value) : Double.toString(value);
        }

        @Override
        public double number(int column) {
            long place = first + index * rowStride;
            long rest = column;
            for (int axis = sizes.length - 1; axis > 0; axis--) {
                place += rest % sizes[axis] * strides[axis];
                rest /= sizes[axis];
            }
            return array.values().applyAsDouble(place + rest * strides[0]);
        }

        @Override
        public String place() {
            return "row " + index;
        }
    }

    ArrayTable(NumberArray array, Format format, int values) {
        this.array = array;
        List<Long> shape = array.shape();
        int last = shape.size() - 1;
        feature = last >= 2 ? format.settings().feature() : null;
        if (feature != null && !(feature.matches("\\d{1,9}") && Long.parseLong(feature) < shape.get(last))) {
            throw new InputException("the feature is '" + feature + "', but the array has the shape " + shape
                    + ", so it must be from 0 to " + (shape.get(last) - 1));
        }
        first = feature == null ? 0 : Long.parseLong(feature) * array.stride(last);
        height = last == 0 ? 1 : shape.get(0);
        rowStride = array.stride(0);
        int[] axes = IntStream.rangeClosed(Math.min(1, last), feature == null ? last : last - 1)
                .toArray();
        sizes = Arrays.stream(axes).mapToLong(shape::get).toArray();
        strides = Arrays.stream(axes).mapToLong(array::stride).toArray();
        long cells = Arrays.stream(sizes).reduce(1, Math::multiplyExact);
        if (feature == null
                && cells != values
                && Arrays.stream(sizes).filter(size -> size > 1).count() > 1) {
            throw format.doubt(
                    "the array has the shape " + shape + ", so each element has " + shape.get(last) + " features",
                    "feature",
                    "K");
        }
        width = (int) Math.min(cells, Integer.MAX_VALUE);
        if (Math.min(cells, height) > MOST_CELLS || cells > width) {
            throw new InputException("the array has the shape " + shape + ", past the limit of "
                    + StreamDefinition.MAX_VALUES + " values in a frame");
        }
    }

    @Override
    public List<Row> head() {
        return List.of(new ArrayRow(0));
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        long index = 0;
        while (index < height && visitor.test(new ArrayRow(index))) {
            index++;
        }
    }

    @Override
    public String describe() {
        return (feature == null ? "" : "feature " + feature + " of ") + array.name() + " of shape " + array.shape();
    }

    @Override
    public boolean isArray() {
        return true;
    }
}
