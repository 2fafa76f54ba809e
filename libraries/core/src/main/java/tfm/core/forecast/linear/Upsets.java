package tfm.core.forecast.linear;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.SparseMatrix;
import tfm.core.tensor.Tensor;

/**
 * How each value's context differs from an ordinary one. The model forecasts the ordinary one, and these carry the result back. So an event needs no
 * precedent in the training frames, and a context ten times as large gives a forecast ten times as large. All are in units.
 *
 * @param offset a level that the value has reached, and from which it goes on
 * @param stretch how many times as large as usual its changes are
 * @param adrift from 0 to 1, how far it is taken for a random walk, whose errors go on growing
 * @param walk the mean size of that walk's steps
 * @param steady from 0 to 1, how far its changes then all go one way
 * @param trust from 0 to 1, the weight of what it tells the others
 * @param unprecedented from 0 to 1, how far the training frames have nothing like it, so that the network has no say on it
 * @param doubt the part of its newest change that may be a fault, which only the quantiles on that side follow
 * @param mended how many of its changes were altered
 */
public record Upsets(
        float[] offset,
        float[] stretch,
        float[] adrift,
        float[] walk,
        float[] steady,
        float[] trust,
        float[] unprecedented,
        float[] doubt,
        float[] mended) {
    /** The least stretch, since a few calm readings may be chance. */
    private static final double CALMEST = 0.3;

    /** A size that rests on a few changes is uncertain itself, which widens the bands by about this. */
    private static final double CAUTION = 1.2;

    /** Closes the breaks in the track's deviations, and takes the doubt out of them. A level that wanders is followed anyway, and gets no offset.
     *
     * @param impossible tells a value that has read what the model cannot say, and is taken for a random walk
     */
    static Upsets of(
            SignalStream stream, Track track, Tolerances tolerances, boolean wanders, IntPredicate impossible) {
        int values = stream.values();
        Upsets upsets = new Upsets(
                new float[values],
                new float[values],
                new float[values],
                new float[values],
                new float[values],
                new float[values],
                new float[values],
                new float[values],
                new float[values]);
        float[] distances = new float[values];
        float[] jumps = Tensor.floats(
                values, i -> track.of(i).lastChange() / tolerances.usualChange()[i] / tolerances.change());
        for (int i = 0; i < values; i++) {
            double usual = tolerances.usualChange()[i];
            double tolerance = usual * tolerances.change();
            upsets.mended[i] = (float) track.of(i).closeBreaks(tolerance);
            upsets.doubt[i] = (float)
                    (Math.abs(jumps[i]) > 1
                            ? track.doubtNewest(tolerance, confirmed(stream, jumps, i))
                            : track.doubtOnly(wanders ? Detrending.WILD : tolerances.level()));
            upsets.mended[i] += upsets.doubt[i] == 0 ? 0 : 1;
            double unrest = track.unrest() / usual;
            double followed =
                    impossible.test(i) ? 1 : wanders ? 0 : Tolerances.excess(track.reached(), tolerances.level());
            double upset = Math.max(followed, Tolerances.excess(unrest, tolerances.unrest()));
            upsets.offset[i] = (float) (followed * track.last());
            upsets.stretch[i] = upset == 0 ? 1 : (float) Math.pow(Math.max(CALMEST, unrest), upset);
            upsets.adrift[i] = (float) followed;
            upsets.steady[i] =
                    followed == 0 || unrest == 0 ? 0 : (float) (followed * Math.abs(track.slope()) / track.unrest());
            upsets.walk[i] = (float) (CAUTION * usual * Math.max(CALMEST, unrest));
            upsets.unprecedented[i] =
                    impossible.test(i) ? 1 : wanders ? 0 : (float) Tolerances.excess(track.last(), tolerances.level());
            distances[i] = (float) track.distance(wanders);
        }
        float[] aloof = Tolerances.aloofness(distances, tolerances.usualDistance());
        for (int i = 0; i < values; i++) {
            upsets.trust[i] =
                    (float) (1 - Tolerances.excess(aloof[i], tolerances.aloof()[i]));
            upsets.unprecedented[i] = Math.max(upsets.unprecedented[i], 1 - upsets.trust[i]);
        }
        return upsets;
    }

    /** The values whose newest reading is not fully trusted. */
    public int[] doubted() {
        return IntStream.range(0, doubt.length).filter(i -> doubt[i] != 0).toArray();
    }

    boolean alters(int value) {
        return mended[value] > 0 || offset[value] != 0;
    }

    /** The share of a value's neighbors that have jumped the same way, given each jump as a multiple of its tolerance. */
    private static double confirmed(SignalStream stream, float[] jumps, int value) {
        int channels = stream.layout().channels();
        SparseMatrix laplacian = stream.domain().laplacian();
        return IntStream.range(laplacian.starts()[value / channels], laplacian.starts()[value / channels + 1])
                .map(entry -> laplacian.columns()[entry] * channels + value % channels)
                .filter(other -> other != value)
                .mapToDouble(other -> Tolerances.excess(Math.max(0, Math.signum(jumps[value]) * jumps[other]), 0.5))
                .average()
                .orElse(0);
    }
}
