package tfm.learning;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tfm.core.forecast.encoder.Encoder;
import tfm.core.forecast.encoder.Features;
import tfm.core.forecast.encoder.Guess;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.network.Parameters;
import tfm.core.stream.SignalStream;

/** Fits an encoder that is no worse than the best trivial forecast. */
record EncoderFit(SignalStream stream, Batches batches) {
    private static final int GUESS_BATCHES = 16;

    /** It starts from the serving encoder's weights if they have the right shapes, and keeps its scaling if that suits. */
    Encoder fit(@Nullable Encoder serving, Function<Objective, Parameters> training) {
        Features fresh = Features.fittedTo(stream, batches.split().trainingSeries());
        Encoder start;
        if (serving == null || serving.features().seasonCount() != fresh.seasonCount()) {
            start = new Encoder(
                    stream,
                    withBestGuess(fresh),
                    Parameters.initial(batches.random().nextLong()));
        } else {
            Scaling old = serving.features().scaling();
            start = new Encoder(
                    stream,
                    old.resembles(fresh.scaling())
                            ? fresh.with(old, serving.features().guess())
                            : withBestGuess(fresh),
                    serving.parameters());
        }
        EncoderObjective objective = new EncoderObjective(stream, start, batches);
        Encoder trained = objective.encoder(training.apply(objective));
        Encoder trivial = trained.guessing();
        return objective.error(trained) < (1 - batches.luck()) * objective.error(trivial) ? trained : trivial;
    }

    private Features withBestGuess(Features features) {
        List<List<Origin>> sample = Stream.concat(
                        Stream.generate(batches::nextTraining).limit(GUESS_BATCHES),
                        Split.thinned(batches.validation(), GUESS_BATCHES / 4).stream())
                .toList();
        float[] importance = EncoderExample.importance(stream, features);
        Features best = features;
        double least = Double.POSITIVE_INFINITY;
        for (Guess guess : Guess.values()) {
            Features candidate = features.with(features.scaling(), guess);
            double error = sample.stream()
                    .map(origins -> EncoderExample.of(candidate, origins, candidate.at(origins), importance))
                    .mapToDouble(example -> example.error(example.inputs().guess()))
                    .sum();
            if (error < least) {
                best = candidate;
                least = error;
            }
        }
        return best;
    }
}
