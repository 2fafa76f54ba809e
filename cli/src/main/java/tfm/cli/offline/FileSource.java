package tfm.cli.offline;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import tfm.core.definition.ForecastSettings;
import tfm.core.distance.Comparison;
import tfm.core.domain.Domain;
import tfm.core.history.ArrayHistory;
import tfm.core.statistics.Subsample;
import tfm.io.domain.DefinitionFile;
import tfm.io.frames.Frames;
import tfm.learning.FrameSplit;
import tfm.learning.Pool;
import tfm.learning.Split;
import tfm.learning.task.TrainingData;

/** Splits the frames of files for a fit. Each item of a list is one series. */
record FileSource(
        DefinitionFile defined,
        List<Frames> own,
        List<Frames> targets,
        List<Frames> validation,
        UnaryOperator<ArrayHistory> withCovariates,
        Consumer<String> notes)
        implements TrainingData.Source {
    /** So many frames tell well enough how much a basis loses, and which side validation frames are of. */
    private static final int SAMPLED = 256;

    @Override
    public Split series() {
        ForecastSettings settings = defined.definition().requireForecast();
        List<ArrayHistory> series =
                own.stream().map(Frames::history).map(withCovariates).toList();
        ArrayHistory first = series.get(0);
        Instant next = first.grid().time(first.slot(first.size() - 1) + 1);
        return validation.isEmpty()
                ? Split.of(settings, series)
                : Split.validatingOn(
                        settings,
                        series,
                        validation.stream()
                                .map(given -> given.timed(0, next).history())
                                .map(withCovariates)
                                .toArray(ArrayHistory[]::new));
    }

    @Override
    public FrameSplit frames() {
        return split(pooled(own), given());
    }

    @Override
    public TrainingData.Matching bothSides() {
        Pool from = pooled(own);
        Pool to = pooled(targets);
        List<float[]> given = given();
        if (!given.isEmpty() && distance(from, given) < distance(to, given)) {
            notes.accept("took --validation as source frames, which they resemble more than the targets");
            return new TrainingData.Matching(split(from, given), FrameSplit.of(to));
        }
        return new TrainingData.Matching(FrameSplit.of(from), split(to, given));
    }

    /** Some of the frames, without gaps. */
    static float[][] sample(Domain domain, List<float[]> frames) {
        return Subsample.evenly(frames, SAMPLED).stream().map(domain::filled).toArray(float[][]::new);
    }

    private List<float[]> given() {
        return validation.stream().flatMap(one -> one.readings().stream()).toList();
    }

    private double distance(Pool side, List<float[]> given) {
        return Comparison.of(
                        sample(defined.domain(), side.units().standardized(given)),
                        sample(defined.domain(), side.frames()))
                .energy();
    }

    private static FrameSplit split(Pool frames, List<float[]> given) {
        return given.isEmpty() ? FrameSplit.of(frames) : FrameSplit.validatingOn(frames, given);
    }

    private Pool pooled(List<Frames> series) {
        return Pool.of(
                defined.definition(), series.stream().map(Frames::readings).toList());
    }
}
