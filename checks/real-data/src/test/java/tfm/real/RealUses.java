package tfm.real;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tfm.core.Progress;
import tfm.core.definition.StreamDefinition;
import tfm.core.distance.Comparison;
import tfm.core.forecast.Forecaster;
import tfm.core.forecast.Scenarios;
import tfm.core.forecast.StepForecast;
import tfm.core.forecast.WhatIf;
import tfm.core.forecast.marginal.Part;
import tfm.core.forecast.profile.ProfileReader;
import tfm.core.history.ArrayHistory;
import tfm.core.history.Origin;
import tfm.core.model.Model;
import tfm.core.score.AnswerScores;
import tfm.core.score.Errors;
import tfm.core.statistics.Moments;
import tfm.core.statistics.Subsample;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;

/** What the models of {@link ForecastChecks} are used for: questions, what-if, long horizons and fills. Each prints the manual's figures. */
record RealUses(Model model, List<Origin> origins, boolean whole) {

    private static final float[][] NOTHING = new float[0][];

    /** A corridor is one of the sensors that jam most often, and the five that correlate best with it. */
    void assertCorridors() {
        float[][] past = history().head(1612).frames().toArray(float[][]::new);
        List<Integer> jammed = IntStream.range(0, 207)
                .boxed()
                .sorted(Comparator.comparingLong(sensor ->
                        -Arrays.stream(past).filter(frame -> frame[sensor] < 40).count()))
                .toList();
        Map<String, String> questions = new HashMap<>();
        for (int rank = 0; rank < 100; rank += 10) {
            String ids = closest(past, jammed.get(rank))
                    .limit(6)
                    .map(model.stream().layout().elements()::get)
                    .toList()
                    .toString();
            questions.put("questions.mean" + rank, "{combine: mean, elements: " + ids + "}");
            questions.put("questions.jam" + rank, "{combine: min, steps: min, below: 40, elements: " + ids + "}");
        }
        Collection<AnswerScores> scores = answers(model.forecaster(), questions).values();
        double ratio = brier(scores)
                / brier(answers(model.forecaster().upTo(Part.NETWORK).orElseThrow(), questions)
                        .values());
        DoubleSummaryStatistics coverage = scores.stream()
                .filter(one -> one.events() == null)
                .mapToDouble(AnswerScores::coverage)
                .summaryStatistics();
        DoubleSummaryStatistics skill = scores.stream()
                .filter(one -> one.events() != null)
                .flatMapToDouble(one -> one.events().skill().stream())
                .summaryStatistics();
        System.out.println("los-loop: corridors' coverage " + coverage + ", Brier skill " + skill
                + ", Brier score against the Gaussian's " + ratio);
        assertThat(coverage.getAverage()).isBetween(0.86, 0.94);
        assertThat(skill.getAverage()).isGreaterThan(0.5);
        assertThat(ratio).isLessThanOrEqualTo(whole ? 0.95 : 1);
    }

    private static double brier(Collection<AnswerScores> scores) {
        return scores.stream()
                .filter(one -> one.events() != null)
                .mapToDouble(one -> one.events().brier())
                .sum();
    }

    /** With a random sensor that would flow freely held at 25, and then with a random fifth of each real future. */
    void assertWhatIf() {
        float[][] past = history().head(1612).frames().toArray(float[][]::new);
        DoubleSummaryStatistics slowed = new DoubleSummaryStatistics();
        Errors free = new Errors();
        Errors informed = new Errors();
        SplittableRandom random = new SplittableRandom(1);
        for (Origin origin : Subsample.evenly(origins, whole ? 60 : 12)) {
            Scenarios plain = forecast(origin, 12, NOTHING, 32);
            int sensor = random.ints(0, 207)
                    .filter(one -> plain.point()[11][one] > 55)
                    .findFirst()
                    .orElseThrow();
            int neighbor = closest(past, sensor).skip(1).findFirst().orElseThrow();
            Scenarios jam = forecast(origin, 12, path(12, (step, i) -> i == sensor ? 25 : Float.NaN), 32);
            assertThat(Arrays.stream(jam.members()).flatMap(Arrays::stream)).allMatch(frame -> frame[sensor] == 25);
            slowed.accept(plain.point()[11][neighbor] - jam.point()[11][neighbor]);

            Set<Integer> known =
                    random.ints(0, 207).distinct().limit(41).boxed().collect(Collectors.toSet());
            Scenarios given = forecast(
                    origin, 12, path(12, (step, i) -> known.contains(i) ? origin.future(step)[i] : Float.NaN), 32);
            float[][] others = path(12, (step, i) -> known.contains(i) ? Float.NaN : origin.future(step)[i]);
            IntStream.range(0, 12).forEach(step -> {
                free.add(plain.at(step), others[step]);
                informed.add(given.at(step), others[step]);
            });
        }
        double ratio = informed.scores().orElseThrow().crps()
                / free.scores().orElseThrow().crps();
        System.out.printf(
                "los-loop: a jam slows the closest sensor by %s; a given fifth makes the others' CRPS x%.3f%n",
                slowed, ratio);
        assertThat(slowed.getAverage()).isGreaterThan(2);
        assertThat(ratio).isLessThan(0.98);
    }

    /** At every seventh stop, for each step and for the whole day. */
    void assertChancesOfBoardings() {
        Map<String, String> questions = new HashMap<>();
        for (int stop = 0; stop < 96; stop++) {
            String id = model.stream().layout().elements().get(7 * stop);
            questions.put("questions.step" + stop, "{elements: [" + id + "], above: 0}");
            questions.put("questions.day" + stop, "{elements: [" + id + "], above: 0, steps: max}");
        }
        Map<String, AnswerScores> scores = answers(model.forecaster(), questions);
        for (String steps : List.of("step", "day")) {
            List<AnswerScores.Events> events = IntStream.range(0, 96)
                    .mapToObj(stop -> scores.get(steps + stop).events())
                    .toList();
            double probability = events.stream()
                    .mapToDouble(AnswerScores.Events::probability)
                    .average()
                    .orElseThrow();
            double frequency = events.stream()
                    .mapToDouble(AnswerScores.Events::frequency)
                    .average()
                    .orElseThrow();
            System.out.printf(
                    "montevideo, by %s: the chance of a boarding is %.3f, and its frequency %.3f%n",
                    steps, probability, frequency);
            assertThat(probability).isCloseTo(frequency, within(0.03));
        }
    }

    /** Made and repaired scans, from the first origin of every fifth test scan. */
    void assertScans() {
        DoubleSummaryStatistics[] figures =
                Stream.generate(DoubleSummaryStatistics::new).limit(5).toArray(DoubleSummaryStatistics[]::new);
        SplittableRandom random = new SplittableRandom(1);
        for (Origin origin : Subsample.evenly(
                origins.stream().filter(one -> one.slot() == 32).toList(), 4)) {
            ArrayHistory real = (ArrayHistory) origin.history();
            float[][] made = forecast(origin, 176, NOTHING, 1).members()[0];
            figures[0].accept(autocorrelation(real.frames().toArray(float[][]::new)));
            figures[1].accept(autocorrelation(made));
            figures[2].accept(Math.sqrt(Comparison.variance(Arrays.copyOfRange(made, 88, 176))
                    / Comparison.variance(real.frames().toArray(float[][]::new))));
            double[] censored = random.doubles(176).toArray();
            double[] fill = fill(real, (row, i) -> censored[row] < 0.15);
            figures[3].accept(fill[0]);
            figures[4].accept(fill[1]);
        }
        double[] means = Arrays.stream(figures)
                .mapToDouble(DoubleSummaryStatistics::getAverage)
                .toArray();
        System.out.println(
                "abide: real and made lag-1 autocorrelation, the late deviation's ratio, a fill's MAE and coverage "
                        + Arrays.toString(means));
        assertThat(means[1]).isCloseTo(means[0], within(0.05));
        assertThat(means[2]).isBetween(0.8, 1.25);
        assertThat(means[3]).isLessThan(0.04);
        assertThat(means[4]).isBetween(0.85, 0.95);
    }

    /** Each test scan is continued for its own length. */
    void assertConnectivity() {
        List<ArrayHistory> scans = origins.stream()
                .map(origin -> (ArrayHistory) origin.history())
                .distinct()
                .toList();
        double real = scans.stream()
                .mapToDouble(scan -> connectivity(scan.frames().toArray(float[][]::new)))
                .average()
                .orElseThrow();
        double made = scans.parallelStream()
                .map(scan -> new WhatIf(176, NOTHING)
                        .forecast(model.stream(), model.forecaster(), scan.end(), 1, scans.indexOf(scan))
                        .members()[0])
                .peek(frames -> assertThat(Comparison.variance(frames))
                        .isLessThan(
                                2 * Comparison.variance(scans.get(0).frames().toArray(float[][]::new))))
                .mapToDouble(RealUses::connectivity)
                .average()
                .orElseThrow();
        System.out.printf("abide: the mean connectivity is %.3f, and %.3f when continued%n", real, made);
        assertThat(made).isCloseTo(real, within(0.04));
    }

    /** On the test rows. Straight lines have an MAE of 13.2 on the random quarter. */
    void assertFills() {
        ArrayHistory test = ArrayHistory.of(
                model.stream().grid(history().grid().time(14_284)),
                history().frames().subList(14_284, 17_856).toArray(float[][]::new));
        SplittableRandom random = new SplittableRandom(1);
        int[][] starts = Stream.generate(
                        () -> random.ints(3, 0, test.size() - 48).toArray())
                .limit(170)
                .toArray(int[][]::new);
        double[] outages =
                fill(test, (row, i) -> Arrays.stream(starts[i]).anyMatch(start -> row >= start && row < start + 48));
        double[] quarter = fill(test, (row, i) -> random.nextInt(4) == 0);
        System.out.println("pems08: a fill's MAE and coverage on outages " + Arrays.toString(outages)
                + ", and on a random quarter " + Arrays.toString(quarter));
        assertThat(outages[0]).isLessThan(15);
        assertThat(quarter[0]).isLessThan(13.2);
        assertThat(List.of(outages[1], quarter[1]))
                .allSatisfy(coverage -> assertThat(coverage).isBetween(0.85, 0.95));
    }

    void assertAWeekAhead() {
        Errors fed = new Errors();
        Errors profile = new Errors();
        for (Origin origin : Subsample.evenly(origins.subList(0, origins.size() - 7), 52)) {
            Scenarios week = forecast(origin, 168, NOTHING, 19);
            float[][] point = week.point();
            ProfileReader profiles = model.forecaster()
                    .marginals()
                    .linear()
                    .detrending()
                    .at(origin)
                    .profiles();
            for (int step = 0; step < 168; step++) {
                float[] truth = origin.future(step);
                if (truth != null) {
                    fed.add(week.at(step), truth);
                    profile.add(
                            new StepForecast(profiles.first(step), new float[][] {point[step], point[step]}), truth);
                }
            }
        }
        double[] errors = Stream.of(fed, profile)
                .mapToDouble(one -> one.scores().orElseThrow().mae())
                .toArray();
        System.out.println("fremont: a week ahead, the MAE of the model and of the profile " + Arrays.toString(errors)
                + ", coverage " + fed.scores().orElseThrow().coverage());
        assertThat(fed.scores().orElseThrow().coverage()).isBetween(0.85, 0.95);
        assertThat(errors[0]).isLessThan(errors[1]);
    }

    private Map<String, AnswerScores> answers(Forecaster forecaster, Map<String, String> questions) {
        SignalStream asked = model.stream()
                .under(StreamDefinition.parse(model.stream().definition().toJson(), questions));
        return AnswerScores.of(
                asked, forecaster, whole ? origins : Subsample.evenly(origins, 50), Origin::slot, Progress.SILENT);
    }

    private Scenarios forecast(Origin origin, int horizon, float[][] given, int members) {
        return new WhatIf(horizon, given).forecast(model.stream(), model.forecaster(), origin, members, 1);
    }

    /** The MAE and the coverage on the hidden readings. */
    private double[] fill(ArrayHistory series, BiPredicate<Integer, Integer> hidden) {
        float[][] gappy = path(series.size(), (row, i) -> hidden.test(row, i) ? Float.NaN : series.frame(row)[i]);
        Scenarios filled = model.fill(ArrayHistory.of(series.grid(), gappy), 19, 1);
        float[][] truth =
                path(series.size(), (row, i) -> Float.isNaN(gappy[row][i]) ? series.frame(row)[i] : Float.NaN);
        Errors errors = new Errors();
        IntStream.range(0, truth.length).forEach(row -> errors.add(filled.at(row), truth[row]));
        return errors.scores()
                .map(scores -> new double[] {scores.mae(), scores.coverage()})
                .orElseThrow();
    }

    private float[][] path(int steps, BiFunction<Integer, Integer, Float> value) {
        return IntStream.range(0, steps)
                .mapToObj(step -> Tensor.floats(model.stream().values(), i -> value.apply(step, i)))
                .toArray(float[][]::new);
    }

    private ArrayHistory history() {
        return (ArrayHistory) origins.get(0).history();
    }

    /** By their correlation with a sensor, which comes first. */
    private static Stream<Integer> closest(float[][] frames, int sensor) {
        double[] correlations = IntStream.range(0, frames[0].length)
                .mapToDouble(other -> correlation(frames, sensor, other, 0))
                .toArray();
        return IntStream.range(0, correlations.length)
                .boxed()
                .sorted(Comparator.comparingDouble(other -> -correlations[other]));
    }

    /** The mean correlation of two regions. */
    private static double connectivity(float[][] frames) {
        int regions = frames[0].length;
        List<Moments> own = IntStream.range(0, regions)
                .mapToObj(i -> Moments.ofColumn(frames, i))
                .toList();
        double square = Arrays.stream(frames)
                .mapToDouble(frame -> Math.pow(
                        IntStream.range(0, regions)
                                .mapToDouble(i -> (frame[i] - own.get(i).mean())
                                        / own.get(i).deviation())
                                .sum(),
                        2))
                .average()
                .orElseThrow();
        return (square - regions) / regions / (regions - 1);
    }

    private static double autocorrelation(float[][] frames) {
        return IntStream.range(0, frames[0].length)
                .mapToDouble(i -> correlation(frames, i, i, 1))
                .average()
                .orElseThrow();
    }

    private static double correlation(float[][] frames, int one, int other, int lag) {
        Moments a = Moments.ofColumn(frames, one);
        Moments b = Moments.ofColumn(frames, other);
        return IntStream.range(lag, frames.length)
                        .mapToDouble(row -> (frames[row][one] - a.mean()) * (frames[row - lag][other] - b.mean()))
                        .sum()
                / Math.sqrt(a.squares() * b.squares());
    }
}
