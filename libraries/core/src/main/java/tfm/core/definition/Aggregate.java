package tfm.core.definition;

import java.util.function.IntToDoubleFunction;

/** Makes one number of several. */
public enum Aggregate {
    SUM,
    MEAN,
    MIN,
    MAX;

    /** Of the numbers with the indexes from 0 up to the count. NaN if one of them is. */
    public double of(int count, IntToDoubleFunction number) {
        double all = number.applyAsDouble(0);
        for (int i = 1; i < count; i++) {
            double next = number.applyAsDouble(i);
            all = switch (this) {
                case SUM, MEAN -> all + next;
                case MIN -> Math.min(all, next);
                case MAX -> Math.max(all, next);
            };
        }
        return this == MEAN ? all / count : all;
    }
}
