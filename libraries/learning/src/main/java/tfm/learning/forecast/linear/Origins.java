package tfm.learning.forecast.linear;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import tfm.core.Prefetcher;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.history.Origin;
import tfm.core.stream.SignalStream;

/**
 * The origins that the linear parts learn from.
 *
 * @param all series by series, each in the order of time
 * @param usable the indexes of those whose profile rests on days of the right kind, unless that leaves too few
 */
record Origins(SignalStream stream, List<Origin> all, int[] usable) {

    static Origins of(SignalStream stream, List<Origin> all) {
        return new Origins(stream, all, IntStream.range(0, all.size()).toArray());
    }

    /** A series' first days, and its first weekend, have errors that no later day has. They would outweigh all the others. */
    Origins informed(Detrending detrending) {
        int last = horizon() - 1;
        int first = -stream.definition().requireForecast().context();
        int[] informed = Arrays.stream(usable)
                .filter(index -> {
                    Origin origin = all.get(index);
                    float[] level = detrending.scaling().level();
                    ProfileReader profiles = new ProfileReader(
                            stream, detrending.profiles(), origin, detrending.scaling(), level, level);
                    return IntStream.of(first, 0, last)
                            .allMatch(step -> origin.future(step) == null || profiles.evidence(step) > 0);
                })
                .toArray();
        return 3 * informed.length < usable.length ? this : new Origins(stream, all, informed);
    }

    Origins where(Predicate<Origin> kept) {
        return new Origins(
                stream,
                all,
                Arrays.stream(usable).filter(index -> kept.test(all.get(index))).toArray());
    }

    /** The later half. */
    Origins later() {
        return new Origins(stream, all, Arrays.copyOfRange(usable, usable.length / 2, usable.length));
    }

    int horizon() {
        return stream.definition().requireForecast().horizon();
    }

    /** The relative gain that a choice must exceed, since chance alone can give that much. */
    double minimumImprovement() {
        return Luck.gain(Luck.independent(usable.length, horizon()) * stream.values());
    }

    /** The indexes of at most so many usable origins, one at random from each stretch, so that no time of day is favored. */
    int[] sample(long most) {
        int count = (int) Math.min(most, usable.length);
        SplittableRandom random = new SplittableRandom(count);
        return IntStream.range(0, count)
                .map(i -> usable[
                        random.nextInt(
                                (int) ((long) i * usable.length / count), (int) ((i + 1L) * usable.length / count))])
                .toArray();
    }

    /** A job's result for each of these indexes, made on all cores. An interrupt cancels it. */
    <T> List<T> map(int[] indexes, IntFunction<T> job) {
        return Prefetcher.of(stream.values(), indexes.length, i -> job.apply(indexes[i]))
                .toList();
    }
}
