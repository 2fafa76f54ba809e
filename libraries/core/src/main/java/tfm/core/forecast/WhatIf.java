package tfm.core.forecast;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.Hashes;
import tfm.core.InputException;
import tfm.core.definition.StreamDefinition;
import tfm.core.domain.GapFiller;
import tfm.core.history.Covariates;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.history.TimeGrid;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/**
 * A forecast of any length, in which some values may be fixed. Beyond the model's horizon, each member goes on from its own frames, and the
 * point forecast from its own.
 *
 * @param given as [step][value], with NaN for the values that are free; it may end before the horizon
 */
public record WhatIf(int horizon, float[][] given) {

    private static final int LONGEST = 100_000;

    public WhatIf {
        if (horizon < 1 || horizon > LONGEST) {
            throw new InputException("the horizon is " + horizon + ", but must be from 1 to " + LONGEST);
        }
        if (given.length > horizon) {
            throw new InputException(
                    "values are given for %d steps, but the horizon has %d".formatted(given.length, horizon));
        }
    }

    /** Throws {@link InputException} if the forecast would be too large, or a given value is not one that the stream can have. */
    public void check(SignalStream stream, int members) {
        stream.checkRoomFor(members, horizon);
        Arrays.stream(given).forEach(frame -> checkBounds(stream, frame));
    }

    /** With nothing given and the stream's own horizon, this is the forecaster's own forecast. */
    public Scenarios forecast(SignalStream asked, Forecaster forecaster, Origin origin, int members, long seed) {
        StreamDefinition definition = asked.definition().yieldingTo(Arrays.stream(given));
        SignalStream stream = asked.under(definition);
        check(stream, members);
        Origin first = origin.readings(definition, stream.values());
        int own = definition.requireForecast().horizon();
        if (horizon <= own) {
            return block(stream, forecaster, first, members, seed, 0).head(horizon);
        }
        int stride = forecaster.isFragile() ? 1 : own;
        Forecaster later = members == 0 ? forecaster : forecaster.fedBack(first);
        Scenarios start = block(stream, forecaster, first, members, seed, 0).head(stride);
        return new Scenarios(
                        continued(
                                first,
                                start.point(),
                                (next, done) -> block(stream, later, next, 0, seed, done)
                                        .point()),
                        IntStream.range(0, members)
                                .mapToObj(member -> continued(
                                        first,
                                        start.members()[member],
                                        (next, done) -> block(
                                                        stream,
                                                        later,
                                                        next,
                                                        1,
                                                        Hashes.seed(List.of(seed, member)),
                                                        done)
                                                .members()[0]))
                                .toArray(float[][][]::new))
                .doubting(start.doubted());
    }

    /** Feeds back as many steps at a time as it starts with. The function forecasts from an origin that lies so many steps after the first. */
    private float[][] continued(Origin first, float[][] start, BiFunction<Origin, Integer, float[][]> forecast) {
        float[][] path = Arrays.copyOf(start, horizon);
        History fed = new FedHistory(first, path);
        for (int done = start.length; done < horizon; done += start.length) {
            System.arraycopy(
                    forecast.apply(new Origin(fed, first.slot() + done), done),
                    0,
                    path,
                    done,
                    Math.min(start.length, horizon - done));
        }
        return path;
    }

    /** One of the model's horizons, which begins so many steps after the first origin. */
    private Scenarios block(
            SignalStream stream, Forecaster forecaster, Origin origin, int members, long seed, int done) {
        StreamDefinition definition = stream.definition();
        float[][] fixed = IntStream.range(
                        done,
                        Math.min(
                                given.length,
                                done + definition.requireForecast().horizon()))
                .mapToObj(step -> given[step])
                .toArray(float[][]::new);
        if (Arrays.stream(fixed).allMatch(frame -> GapFiller.gaps(frame).length == frame.length)) {
            return forecaster.forecast(definition, origin, members, seed);
        }
        float[][] padded = IntStream.range(0, definition.requireForecast().horizon())
                .mapToObj(step -> step < fixed.length ? fixed[step] : Tensor.floats(stream.values(), i -> Double.NaN))
                .toArray(float[][]::new);
        Scenarios drawn = forecaster.given(definition, padded).forecast(definition, origin, members, seed);
        Stream.concat(Stream.<float[][]>of(drawn.point()), Arrays.stream(drawn.members()))
                .forEach(path -> {
                    for (int step = 0; step < fixed.length; step++) {
                        for (int value = 0; value < fixed[step].length; value++) {
                            path[step][value] =
                                    Float.isNaN(fixed[step][value]) ? path[step][value] : fixed[step][value];
                        }
                    }
                });
        return new Scenarios(drawn.point(), drawn.members()).doubting(drawn.doubted());
    }

    /** A value that a reading could not have would otherwise be dropped or moved without a word. */
    private static void checkBounds(SignalStream stream, float[] frame) {
        stream.readings(frame);
        StreamDefinition definition = stream.definition();
        float lowest = definition.readingRule().kind().lowest();
        float highest = definition.readingRule().kind().highest();
        for (int value = 0; value < frame.length; value++) {
            if (definition.counts() && frame[value] % 1 > 0) {
                throw new InputException("%s is given as %s, but the values of %s are whole numbers"
                        .formatted(stream.layout().columns().elements().get(value), frame[value], stream.name()));
            }
            if (frame[value] < lowest
                    || frame[value] > highest
                    || Math.abs(frame[value]) > StreamDefinition.LARGEST_READING) {
                throw new InputException("%s is given as %s, but the values of %s lie from %s to %s"
                        .formatted(
                                stream.layout().columns().elements().get(value),
                                frame[value],
                                stream.name(),
                                lowest,
                                highest));
            }
        }
    }

    /** The frames before an origin, and from there on a path that is being made. */
    private record FedHistory(Origin first, float[][] path) implements History {
        @Override
        public TimeGrid grid() {
            return first.history().grid();
        }

        @Override
        public float @Nullable [] frame(long slot) {
            return slot < first.slot()
                    ? first.past(slot)
                    : slot - first.slot() < path.length ? path[(int) (slot - first.slot())] : null;
        }

        @Override
        public Covariates covariates() {
            return first.history().covariates();
        }
    }
}
