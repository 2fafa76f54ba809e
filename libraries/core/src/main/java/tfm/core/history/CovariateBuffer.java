package tfm.core.history;

import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.Layout;

/** Collects covariates in any order of time. It is for one thread. */
public final class CovariateBuffer {

    private final CovariateNames names;
    private final Map<String, Growing> byName = new HashMap<>();
    private int size;
    private @Nullable Covariates snapshot;

    public CovariateBuffer(StreamDefinition definition, Layout layout) {
        names = new CovariateNames(definition, layout);
    }

    /** Replaces the value of this name and time. NaN says that it is unknown. Refuses a name that the definition does not have. */
    public CovariateBuffer put(Instant time, String name, float value) {
        size += byName.computeIfAbsent(names.require(name), key -> new Growing())
                .put(time.toEpochMilli(), Math.abs(value) <= StreamDefinition.LARGEST_READING ? value : Float.NaN);
        snapshot = null;
        return this;
    }

    /** Unaffected by later changes. */
    public Covariates covariates() {
        if (snapshot == null) {
            snapshot = new Covariates(List.of(byName.entrySet().stream()
                    .collect(Collectors.toMap(
                            Map.Entry::getKey, entry -> entry.getValue().timeline()))));
        }
        return snapshot;
    }

    /** How many values it holds. */
    public int size() {
        return size;
    }

    /** How many names have values. */
    public int names() {
        return byName.size();
    }

    /** Of all values, in epoch milliseconds. */
    public LongStream times() {
        return byName.values().stream().flatMapToLong(one -> Arrays.stream(one.times, 0, one.count));
    }

    /** Keeps the values between two of the {@link #times}, and if asked also each name's last before them, which may still hold. */
    public void keep(long from, long to, boolean holding) {
        byName.values().forEach(one -> size -= one.keep(from, to, holding));
        byName.values().removeIf(one -> one.count == 0);
        snapshot = null;
    }

    /** Arrays take a sixth of a map's memory, and values mostly come at or near the end. */
    private static final class Growing {
        private long[] times = new long[0];
        private float[] values = new float[0];
        private int count;
        private @Nullable Timeline copy;

        /** Returns how many values were added. */
        int put(long time, float value) {
            copy = null;
            int found = Arrays.binarySearch(times, 0, count, time);
            if (found >= 0) {
                values[found] = value;
                return 0;
            }
            if (count == times.length) {
                times = Arrays.copyOf(times, 4 + count + count / 2);
                values = Arrays.copyOf(values, times.length);
            }
            int place = -found - 1;
            System.arraycopy(times, place, times, place + 1, count - place);
            System.arraycopy(values, place, values, place + 1, count - place);
            times[place] = time;
            values[place] = value;
            count++;
            return 1;
        }

        /** Returns how many values were dropped. */
        int keep(long from, long to, boolean holding) {
            int end = countBefore(to + 1);
            int first = Math.max(0, countBefore(from) - (holding ? 1 : 0));
            int dropped = count - (end - first);
            copy = null;
            times = Arrays.copyOfRange(times, first, end);
            values = Arrays.copyOfRange(values, first, end);
            count -= dropped;
            return dropped;
        }

        private int countBefore(long time) {
            int found = Arrays.binarySearch(times, 0, count, time);
            return found < 0 ? -found - 1 : found;
        }

        Timeline timeline() {
            if (copy == null) {
                copy = new Timeline(Arrays.copyOf(times, count), Arrays.copyOf(values, count));
            }
            return copy;
        }
    }
}
