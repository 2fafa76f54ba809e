package tfm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tfm.cli.files.FrameOptions;
import tfm.cli.files.Frames;
import tfm.core.Progress;
import tfm.core.forecast.Outlook;
import tfm.core.forecast.Scenarios;
import tfm.core.history.ArrayHistory;
import tfm.core.history.History;
import tfm.core.history.Origin;
import tfm.core.history.Scaling;
import tfm.core.model.Model;
import tfm.core.score.Backtest;
import tfm.core.score.Errors;
import tfm.core.score.Scores;
import tfm.core.tensor.Tensor;

/**
 * The quality of forecasts and of filled gaps on public data. By default the fits are short and repeatable.
 * {@code -Dtfm.full} gives them their whole budgets and scores every origin, and prints the figures of the manual.
 */
class RealForecastsTest {
    private static final boolean FULL = System.getProperty("tfm.full") != null;

    @TempDir
    Path folder;

    @Test
    void pems08BeatsThePublishedModelsAndOutlastsSilentSensors() throws IOException {
        Path frames = RealData.file("pems08/frames.npy");
        Model model = fit(
                "pems08",
                "forecast",
                "8m",
                1200,
                "--frames",
                frames,
                "--start",
                "2016-07-01T00:00",
                "--rows",
                "0:14284");
        ArrayHistory history = read(model, frames)
                .timed(0, Instant.parse("2016-07-01T07:00:00Z"))
                .history();

        Backtest backtest = backtest(model, history, 14_284, 17_845, 23);

        assertScores("pems08", backtest.model().all(), 13.3, 9.8, 0.03, 0.95);
        if (FULL) {
            System.out.printf(
                    "pems08: %d alarms in %d frames%n",
                    backtest.diagnosis().alarms(),
                    backtest.diagnosis().anomalies().size());
        }
        assertOutlastsSilence(model, history);
    }

    @Test
    void losLoopIsLearnedFromUnderSixDays() throws IOException {
        Path frames = RealData.file("los-loop/speed.csv");
        Model model = fit(
                "los-loop",
                "forecast",
                "3m",
                3000,
                "--frames",
                frames,
                "--start",
                "2012-03-01T00:00",
                "--rows",
                "0:1612");
        ArrayHistory history = read(model, frames)
                .timed(0, Instant.parse("2012-03-01T08:00:00Z"))
                .history();

        assertScores("los-loop", backtest(model, history, 1612, 2005, 2).model().all(), 3.45, 2.6, 0.04, 0.9);
    }

    @Test
    void rawFmriIsForecastInEachSubjectsUnits() throws IOException {
        List<Path> subjects = IntStream.rangeClosed(1, 4)
                .mapToObj(i -> RealData.file("fmri/subject-" + i + ".npy"))
                .toList();
        Model model = fit(
                "fmri",
                "forecast",
                "1m",
                800,
                Stream.concat(Stream.of("--rows", "0:960", "--frames"), subjects.stream())
                        .toArray());
        Errors errors = new Errors();
        for (Path subject : subjects) {
            ArrayHistory history = read(model, subject).history();
            Scaling judged = Scaling.of(history.frames().subList(0, 720), 94);
            for (Origin origin : origins(history, 960, 1197, 3)) {
                Scenarios scenarios = model.forecaster().forecast(model.stream().definition(), origin, 1);
                for (int step = 0; step < 4; step++) {
                    Outlook raw = scenarios.at(step);
                    errors.add(
                            new Outlook(
                                    judged.standardize(raw.point()),
                                    Arrays.stream(raw.members())
                                            .map(judged::standardize)
                                            .toArray(float[][]::new)),
                            judged.standardize(origin.future(step)));
                }
            }
        }

        assertScores("fmri", errors.scores().orElseThrow(), 0.71, 0.51, 0.03, 0.9);
    }

    @Test
    void aHiddenFifthOfPems08IsFilledFromTheRest() throws IOException {
        Model model = fit("pems08", "generate", "2m", 1000, "--frames", RealData.file("pems08/generation-train.npy"));
        SplittableRandom random = new SplittableRandom(1);
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        for (float[] frame :
                read(model, RealData.file("pems08/generation-test.npy")).readings()) {
            float[] observed = Tensor.floats(frame.length, i -> random.nextInt(5) == 0 ? Float.NaN : frame[i]);
            Outlook samples = new Outlook(
                    frame,
                    model.generator()
                            .sample(
                                    model.stream().definition(),
                                    random.nextInt(),
                                    0,
                                    32,
                                    model.generator().units().usual(),
                                    observed));
            float[][] sorted = samples.sorted();
            for (int i = 0; i < frame.length; i++) {
                if (!Float.isNaN(observed[i])) {
                    assertThat(sorted[i]).containsOnly(frame[i]);
                } else if (!Float.isNaN(frame[i])) {
                    errors.accept(Math.abs(Outlook.quantile(sorted[i], 0.5) - frame[i]));
                }
            }
        }

        System.out.printf("pems08: MAE %.2f on hidden values%n", errors.getAverage());
        assertThat(errors.getAverage()).isLessThanOrEqualTo(19.5);
    }

    /** At each origin another random fifth has no reading in the context. */
    private static void assertOutlastsSilence(Model model, ArrayHistory history) {
        SplittableRandom random = new SplittableRandom(1);
        double[] errors = new double[2];
        double[] widths = new double[2];
        for (long slot = 14_284; slot < 17_845; slot += 41) {
            Set<Integer> silent =
                    random.ints(0, 170).distinct().limit(34).boxed().collect(Collectors.toSet());
            float[][] frames = history.frames().toArray(float[][]::new);
            for (int row = (int) slot - 12; row < slot; row++) {
                float[] whole = frames[row];
                frames[row] = Tensor.floats(170, i -> silent.contains(i) ? Float.NaN : whole[i]);
            }
            List<History> both = List.of(history, ArrayHistory.of(history.grid(), frames));
            for (int side = 0; side < 2; side++) {
                Origin origin = new Origin(both.get(side), slot);
                Scenarios scenarios = model.forecaster().forecast(model.stream().definition(), origin, 1);
                float[][][] band = scenarios.quantiles(List.of(0.05, 0.95));
                for (int cell = 0; cell < 12 * 170; cell++) {
                    int step = cell / 170;
                    int sensor = cell % 170;
                    float error = Math.abs(scenarios.point()[step][sensor] - origin.future(step)[sensor]);
                    errors[side] += silent.contains(sensor) || Float.isNaN(error) ? 0 : error;
                    widths[side] += silent.contains(sensor) ? band[1][step][sensor] - band[0][step][sensor] : 0;
                }
            }
        }
        System.out.printf(
                "pems08 with a fifth silent: the others' MAE x%.4f, their own bands x%.2f%n",
                errors[1] / errors[0], widths[1] / widths[0]);
        assertThat(errors[1]).isLessThan(1.05 * errors[0]);
        assertThat(widths[1]).isGreaterThan(1.1 * widths[0]);
    }

    private static void assertScores(
            String data, Scores scores, double mae, double crps, double coverageSlack, double jointGain) {
        System.out.println(data + ": " + scores);
        assertThat(scores.mae()).isLessThanOrEqualTo(mae);
        assertThat(scores.crps()).isLessThanOrEqualTo(crps);
        assertThat(scores.coverage()).isCloseTo(0.9, within(coverageSlack));
        assertThat(scores.jointGain()).isLessThanOrEqualTo(jointGain);
    }

    private Model fit(String data, String task, String budget, int iterations, Object... options) throws IOException {
        Path file = folder.resolve("model.safetensors");
        Stream<Object> effort =
                FULL ? Stream.of("--budget", budget) : Stream.of("--set", "flow.training.iterations=" + iterations);
        Stream<Object> command =
                Stream.of("fit", RealData.file(data + "/stream.yaml"), "--task", task, "--out", file, "--json");
        Run.tfm(Stream.of(command, effort, Arrays.stream(options))
                        .flatMap(part -> part)
                        .toArray())
                .json();
        return Model.decode(Files.readAllBytes(file));
    }

    private static Frames read(Model model, Path file) {
        return new FrameOptions()
                .readWhole(file, model.stream().definition(), model.stream().domain(), note -> {});
    }

    private static Backtest backtest(Model model, History history, int from, int to, int quickStep) {
        return Backtest.run(
                model.stream(),
                model.forecaster(),
                origins(history, from, to, quickStep),
                Origin::slot,
                Progress.SILENT);
    }

    private static List<Origin> origins(History history, int from, int to, int quickStep) {
        return IntStream.iterate(from, row -> row < to, row -> row + (FULL ? 1 : quickStep))
                .mapToObj(row -> new Origin(history, row))
                .toList();
    }
}
