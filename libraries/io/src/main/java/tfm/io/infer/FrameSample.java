package tfm.io.infer;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.tensor.Tensor;
import tfm.io.frames.FrameFile;

/**
 * As much of a stream's frames as it takes to judge it.
 *
 * @param rows of the shortest file
 * @param times of the first file's first rows, or empty
 * @param columns some of the columns, over those rows
 * @param lowest value of all files
 * @param whole whether all files have only whole numbers
 */
public record FrameSample(int rows, List<Instant> times, float[][] columns, double lowest, boolean whole) {
    private static final int MOST_ROWS = 100_000;
    private static final int MOST_COLUMNS = 256;
    private static final int LEAST_ROWS = 3;

    /** Each file is one series. */
    public static FrameSample of(List<FrameFile> files) {
        return files.stream()
                .map(FrameSample::of)
                .reduce((first, other) -> new FrameSample(
                        Math.min(first.rows, other.rows),
                        first.times,
                        first.columns,
                        Math.min(first.lowest, other.lowest),
                        first.whole && other.whole))
                .orElseThrow();
    }

    private static FrameSample of(FrameFile file) {
        int width = file.table().values();
        int kept = Math.min(width, MOST_COLUMNS);
        List<Instant> times = new ArrayList<>();
        List<float[]> frames = new ArrayList<>();
        DoubleSummaryStatistics lows = new DoubleSummaryStatistics();
        AtomicBoolean fractional = new AtomicBoolean();
        file.scan((time, values) -> {
            fractional.compareAndSet(false, IntStream.range(0, width).anyMatch(i -> Math.abs(values[i] % 1) > 0));
            lows.accept(IntStream.range(0, width)
                    .mapToDouble(i -> values[i])
                    .filter(FrameSample::isReading)
                    .min()
                    .orElse(Double.POSITIVE_INFINITY));
            if (frames.size() < MOST_ROWS) {
                frames.add(Tensor.floats(kept, i -> values[(int) ((long) i * width / kept)]));
                Optional.ofNullable(time).ifPresent(times::add);
            }
            return true;
        });
        if (frames.size() < LEAST_ROWS || !isReading(lows.getMin())) {
            throw new InputException(file.path() + ": "
                    + (frames.size() < LEAST_ROWS
                            ? frames.size() + " frames are too few to judge a stream by"
                            : "all values are missing"));
        }
        float[][] columns = IntStream.range(0, kept)
                .mapToObj(column -> Tensor.floats(
                        frames.size(),
                        row -> isReading(frames.get(row)[column]) ? frames.get(row)[column] : Double.NaN))
                .toArray(float[][]::new);
        return new FrameSample(Math.toIntExact(lows.getCount()), times, columns, lows.getMin(), !fractional.get());
    }

    static DoubleStream readings(float[] column) {
        return IntStream.range(0, column.length).mapToDouble(row -> column[row]).filter(FrameSample::isReading);
    }

    DoubleStream readings() {
        return Arrays.stream(columns).flatMapToDouble(FrameSample::readings);
    }

    /** With this value as missing. */
    FrameSample without(double value) {
        return new FrameSample(
                rows,
                times,
                Arrays.stream(columns)
                        .map(column -> Tensor.floats(
                                column.length, row -> column[row] == (float) value ? Double.NaN : column[row]))
                        .toArray(float[][]::new),
                lowest,
                whole);
    }

    private static boolean isReading(double value) {
        return Math.abs(value) <= StreamDefinition.LARGEST_READING;
    }
}
