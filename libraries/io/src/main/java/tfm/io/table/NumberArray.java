package tfm.io.table;

import java.util.List;
import java.util.function.LongToDoubleFunction;
import tfm.core.InputException;

/**
 * An array of any number of axes.
 *
 * @param name such as "the array 'data'", for notes
 * @param byColumn whether the first axis varies fastest, as in Fortran and MATLAB
 * @param values by their place in that order
 */
record NumberArray(String name, List<Long> shape, boolean byColumn, LongToDoubleFunction values) {
    NumberArray {
        if (shape.isEmpty() || shape.stream().anyMatch(size -> size < 1)) {
            throw new InputException("the array is empty or a single number: its shape is " + shape);
        }
    }

    /** How far apart two neighbors along an axis lie. */
    long stride(int axis) {
        return (byColumn ? shape.subList(0, axis) : shape.subList(axis + 1, shape.size()))
                .stream().reduce(1L, Math::multiplyExact);
    }
}
