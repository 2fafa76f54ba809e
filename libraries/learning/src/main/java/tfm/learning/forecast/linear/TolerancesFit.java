package tfm.learning.forecast.linear;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.linear.Tolerances;
import tfm.core.forecast.linear.Track;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Scaling;
import tfm.core.tensor.Tensor;

/** Measures how far the training frames went, but for their rarest. The model learns what lies within that, and is built to follow the rest. */
final class TolerancesFit {

    /** The share of the contexts that each tolerance leaves out. Unrest is the most common, since little is lost by widening too often. */
    private static final double RARE = 0.001;

    private static final double RESTLESS = 0.01;

    /** A stream that never moves is upset by a move of a few times this many units. */
    private static final double LEAST_CHANGE = 1e-4;

    /** A tolerance is at least this many times the mean, since a short series has not yet shown its extremes. */
    private static final double LEAST_TOLERANCE = 3;

    private TolerancesFit() {}

    static Tolerances of(Detrending detrending, List<ArrayHistory> series, Origins origins) {
        int values = origins.stream().values();
        List<Track> tracks = origins.map(
                origins.sample(Effort.CHOICE.origins(values)),
                index -> detrending.track(origins.all().get(index)));
        double[] own = IntStream.range(0, values)
                .mapToDouble(value -> mean(tracks.stream()
                        .mapToDouble(track -> track.of(value).unrest())
                        .sorted()
                        .toArray()))
                .toArray();
        double all = Arrays.stream(own).average().orElseThrow();
        // An element that has been still may move as the others do.
        float[] usual = Tensor.floats(values, value -> Math.max(LEAST_CHANGE, Math.max(own[value], all / 2)));
        Function<ToDoubleBiFunction<Track, Integer>, List<float[]>> measured = measure -> tracks.stream()
                .map(track -> Tensor.floats(values, value -> Math.abs(measure.applyAsDouble(track.of(value), value))))
                .toList();
        List<float[]> distances = measured.apply((track, value) -> track.distance(detrending.wanders()));
        float distance = (float) Math.max(LEAST_CHANGE, mean(sorted(distances)));
        List<float[]> aloofness = distances.stream()
                .map(one -> Tolerances.aloofness(one, distance))
                .toList();
        return new Tolerances(
                usual,
                tolerance(measured.apply((track, value) -> track.lastChange() / usual[value]), RARE, 1),
                tolerance(measured.apply((track, value) -> track.unrest() / usual[value]), RESTLESS, 1),
                tolerance(measured.apply((track, value) -> track.reached()), RARE, distance),
                distance,
                Tensor.floats(
                        values,
                        value -> tolerance(
                                aloofness.stream()
                                        .map(one -> new float[] {one[value]})
                                        .toList(),
                                RESTLESS,
                                2 / LEAST_TOLERANCE)),
                lowest(detrending, series));
    }

    /** In the units that each series is forecast in. NaN for a value without a reading. */
    private static float[] lowest(Detrending detrending, List<ArrayHistory> series) {
        float[] lowest = Tensor.floats(detrending.stream().values(), value -> Float.NaN);
        for (ArrayHistory one : series) {
            Scaling scaling = detrending.scalingOf(one::frames);
            for (float[] frame : one.frames()) {
                for (int i = 0; i < lowest.length; i++) {
                    float reading = scaling.standardize(i, frame[i]);
                    lowest[i] = reading < lowest[i] || Float.isNaN(lowest[i]) ? reading : lowest[i];
                }
            }
        }
        return lowest;
    }

    /** Faults in the training frames must not make faults ordinary, so it stays within {@link Detrending#WILD} times what is usual. */
    private static float tolerance(List<float[]> measured, double share, double usual) {
        return (float) Math.max(
                LEAST_TOLERANCE * usual, Math.min(Detrending.WILD * usual, quantile(sorted(measured), 1 - share)));
    }

    private static double[] sorted(List<float[]> measured) {
        return measured.stream()
                .flatMapToDouble(one -> IntStream.range(0, one.length).mapToDouble(i -> one[i]))
                .sorted()
                .toArray();
    }

    /** In which a fault counts no more than the largest ordinary number. */
    private static double mean(double[] sorted) {
        double most = quantile(sorted, 1 - 3 * RESTLESS);
        return Arrays.stream(sorted)
                .map(one -> Math.min(2 * most, one))
                .average()
                .orElseThrow();
    }

    private static double quantile(double[] sorted, double level) {
        return sorted[(int) (level * (sorted.length - 1))];
    }
}
