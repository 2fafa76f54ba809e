package tfm.learning.forecast.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tfm.core.forecast.covariate.CovariateReader;
import tfm.core.forecast.covariate.Effect;
import tfm.core.forecast.linear.Detrending;
import tfm.core.forecast.profile.Profiles;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Scaling;
import tfm.core.tensor.Tensor;

/**
 * Readings that would be alike but for their covariates: those of one value in one series, at one phase of the profiles, within a few weeks.
 *
 * @param times of each reading, as the index of its frame among all
 * @param readings in units of the scaling, and from the lower bound if there is one
 * @param positions among its effect's knots, as [covariate][reading]; empty for a covariate that does not differ between them
 */
record EffectSample(int value, int[] times, double[] readings, float[][] positions) {

    /** The frames of one phase, by their index in a series that comes after so many other frames. */
    private record Phase(ArrayHistory history, CovariateReader reader, Scaling scaling, int before, int[] frames) {}

    /** Those in which some covariate differs, as many as are worth fitting on. */
    static List<EffectSample> of(Detrending detrending, List<ArrayHistory> series, List<Effect> effects) {
        List<Phase> phases = phases(detrending, series);
        Collections.shuffle(phases, new Random(0));
        List<EffectSample> samples = new ArrayList<>();
        long kept = 0;
        long visited = 0;
        for (Phase phase : phases) {
            if (kept > 2L * Effort.CHOICE.numbers() || visited > Effort.REGRESSION.numbers()) {
                break;
            }
            List<float[][]> numbers = IntStream.range(0, effects.size())
                    .mapToObj(covariate -> Arrays.stream(phase.frames)
                            .mapToObj(frame -> phase.reader.at(covariate, phase.history.slot(frame)))
                            .toArray(float[][]::new))
                    .toList();
            float[][] frames = Arrays.stream(phase.frames)
                    .mapToObj(frame -> phase.history.frame(phase.history.slot(frame)))
                    .toArray(float[][]::new);
            for (int value = 0; value < detrending.stream().values(); value++) {
                EffectSample sample = of(
                        phase,
                        frames,
                        value,
                        detrending.stream().definition().kind().lowest(),
                        effects,
                        numbers);
                visited += frames.length;
                if (Arrays.stream(sample.positions).anyMatch(one -> one.length > 0)) {
                    samples.add(sample);
                    kept += sample.readings.length;
                }
            }
        }
        return samples;
    }

    private static EffectSample of(
            Phase phase, float[][] frames, int value, float lowest, List<Effect> effects, List<float[][]> numbers) {
        int[] rows = IntStream.range(0, frames.length)
                .filter(row -> Math.abs(phase.scaling.standardize(value, frames[row][value])) < Detrending.WILD)
                .toArray();
        double zero = Float.isFinite(lowest) ? lowest : phase.scaling.level()[value];
        return new EffectSample(
                value,
                Arrays.stream(rows).map(row -> phase.before + phase.frames[row]).toArray(),
                Arrays.stream(rows)
                        .mapToDouble(row ->
                                (frames[row][value] - zero) / phase.scaling.unit()[value])
                        .toArray(),
                IntStream.range(0, effects.size())
                        .mapToObj(covariate -> differing(Tensor.floats(
                                rows.length,
                                i -> effects.get(covariate)
                                        .position(CovariateReader.of(numbers.get(covariate)[rows[i]], value)))))
                        .toArray(float[][]::new));
    }

    /** An unknown position becomes the others' mean. */
    private static float[] differing(float[] positions) {
        DoubleSummaryStatistics known = IntStream.range(0, positions.length)
                .mapToDouble(i -> positions[i])
                .filter(Double::isFinite)
                .summaryStatistics();
        return known.getMax() > known.getMin()
                ? Tensor.floats(positions.length, i -> Float.isNaN(positions[i]) ? known.getAverage() : positions[i])
                : new float[0];
    }

    private static List<Phase> phases(Detrending detrending, List<ArrayHistory> series) {
        Profiles profiles = detrending.profiles();
        List<Phase> phases = new ArrayList<>();
        int before = 0;
        for (ArrayHistory history : series) {
            CovariateReader reader = new CovariateReader(detrending.stream(), history);
            Scaling scaling = detrending.scalingOf(history::frames);
            Map<List<Long>, List<Integer>> alike = IntStream.range(0, history.size())
                    .boxed()
                    .collect(Collectors.groupingBy(
                            frame -> List.of(
                                    (history.slot(frame) - history.slot(0)) / profiles.steadySlots(),
                                    profiles.phase(history.grid().time(history.slot(frame)))),
                            LinkedHashMap::new,
                            Collectors.toList()));
            for (List<Integer> frames : alike.values()) {
                phases.add(new Phase(
                        history,
                        reader,
                        scaling,
                        before,
                        frames.stream().mapToInt(Integer::intValue).toArray()));
            }
            before += history.size();
        }
        return phases;
    }
}
