package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.InputException;
import tfm.core.Progress;
import tfm.core.definition.Task;
import tfm.core.model.Model;
import tfm.core.spectrum.Basis;
import tfm.core.statistics.Moments;
import tfm.core.stream.SignalStream;
import tfm.core.tensor.Tensor;
import tfm.core.transport.Route;

/** Matches between Gaussians, whose answers are known, under noise, schedules and a learned κ, on the way and back. */
class GeneralFlowTest {
    private static final String MATCH = "match: {to: t}";
    private static final double[] EIGENVALUES = {0, 1, 3};

    private final float[][] sources = Flows.draw(6000, 1, noise -> Tensor.floats(3, i -> noise.next()));
    private final float[][] targets = Flows.draw(6000, 2, noise -> Tensor.floats(3, i -> 1 + 1.5 * noise.next()));

    /** Bunne, Hsieh, Cuturi and Krause (2023) have the closed form. A drift changes σ² into σ² sinh(r) / r. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kappa: 0                         | 0   | 1
            kappa: 0.7                       | 0.7 | 1
            kappa: 0.7, coupling: ot-full    | 0.7 | 1
            kappa: 0.7                       | 0.7 | 600
            """)
    void noiseGivesTheSchroedingerBridgeBetweenTwoGaussians(String flow, double kappa, int iterations) {
        int frames = flow.contains("full") ? 1500 : sources.length;
        Model model = Flows.matcher(
                Flows.stream(MATCH, "sigma: 1, " + flow, iterations),
                Arrays.copyOf(sources, frames),
                Arrays.copyOf(targets, frames));
        Basis basis = model.stream().basis();
        float[][] from = basis.project(sources);
        float[][] to = basis.project(model.match(sources, 1));
        float[][] halfway = basis.project(Flows.along(model, new Route(false, 0.5), sources));

        for (int mode = 0; mode < 3; mode++) {
            double rate = Math.max(1e-6, kappa * EIGENVALUES[mode]);
            double noise = Math.sinh(rate) / rate;
            double covariance = (Math.sqrt(4 * 2.25 + noise * noise) - noise) / 2;
            double weight = Math.sinh(rate / 2) / Math.sinh(rate);
            assertThat(Flows.covariance(from, mode, to, mode)).isCloseTo(covariance, within(0.11));
            assertThat(Flows.covariance(to, mode, to, mode)).isCloseTo(2.25, withinPercentage(12));
            assertThat(Flows.covariance(halfway, mode, halfway, mode))
                    .isCloseTo(weight * weight * (1 + 2.25 + 2 * covariance + noise), withinPercentage(10));
        }
        assertThatThrownBy(() -> Flows.along(model, new Route(true, 0), targets))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("noise cannot be undone");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "kappa: 2",
                "solver: midpoint, schedule: [0, 2], matern: {}",
                "kappa: 0.5, recipe: paper, steps: 20, forcing: [3]"
            })
    void aPathMeetsBothEndsAndLeadsBack(String flow) {
        float[][] bent =
                Flows.draw(2000, 3, noise -> Tensor.floats(3, i -> (noise.next() > 0 ? 3 : 1) + 0.6 * noise.next()));
        Model model = Flows.matcher(Flows.stream(MATCH, flow, 300), sources, bent);
        float[][] some = Arrays.copyOf(sources, 20);
        float[][] matches = model.match(some, 1);

        assertClose(Flows.along(model, new Route(false, 0), some), some, 1e-4f);
        assertClose(Flows.along(model, new Route(false, 0.99999), some), matches, 0.01f);
        assertClose(Flows.along(model, new Route(true, 0), matches), some, 0.02f);
        assertClose(
                Flows.along(model, new Route(true, 0.4), matches),
                Flows.along(model, new Route(false, 0.4), some),
                0.02f);
    }

    /** Without decay, the inflow 10 − 16 t has added 3 by halftime and 2 at the end, so the control has 2 less to do. */
    @ParameterizedTest
    @ValueSource(strings = {"whitened", "paper"})
    void aConstantTermAddsItsInflowToThePath(String recipe) {
        String flow = "kappa: 0, steps: 20, coupling: independent, recipe: " + recipe;
        Model forced = Flows.matcher(Flows.stream(MATCH, flow + ", forcing: [10, -16]", 30), sources, targets);
        Model unforced = Flows.matcher(
                Flows.stream(MATCH, flow, 30),
                sources,
                Flows.draw(6000, 2, noise -> Tensor.floats(3, i -> -1 + 1.5 * noise.next())));

        Map.of(0.5, 3.0, 1.0, 2.0)
                .forEach((time, inflow) -> assertThat(Moments.ofColumn(
                                                Flows.along(forced, new Route(false, time), sources), 1)
                                        .mean()
                                - Moments.ofColumn(Flows.along(unforced, new Route(false, time), sources), 1)
                                        .mean())
                        .isCloseTo(inflow, within(0.15)));
    }

    @ParameterizedTest
    @CsvSource({"kappa: learned, 0.3", "'kappa: learned, schedule: [0, 1]', 0.6"})
    void aLearnedKappaIsThatOfTheDiffusionBetweenTheSides(String flow, double kappa) {
        SignalStream stream = Flows.stream(MATCH, flow, 1);
        float[][] diffused = stream.basis()
                .restore(Flows.draw(
                        4000, 2, noise -> Tensor.floats(3, mode -> Math.exp(-0.3 * EIGENVALUES[mode]) * noise.next())));

        assertThat(Flows.matcher(stream, sources, diffused).stream()
                        .recipe(Task.MATCH)
                        .process()
                        .rate(1))
                .isCloseTo(kappa, withinPercentage(15));
    }

    @Test
    void aRefitLearnsKappaAlthoughAModelServes() {
        SignalStream stream = Flows.stream(MATCH, "kappa: learned", 1);
        Model serving = Flows.matcher(Flows.stream(MATCH, "kappa: 2", 1), sources, targets);

        Model refit = Devices.learner()
                .from(serving)
                .matcher(stream, Flows.split(sources), Flows.split(targets), Duration.ZERO, 1, Progress.SILENT);

        // The targets are wider than the sources, so any diffusion only adds to the cost.
        assertThat(refit.stream().recipe(Task.MATCH).process().rate(1)).isZero();
    }

    @Test
    void aSensorThatIsStuckOnOneSideStaysNearItsLevelOnTheWayAndSpoilsNoOtherOnTheWayBack() {
        SignalStream stream = Flows.stream(MATCH + ", counts: true", "path: cfm", 1);
        Function<Boolean, float[][]> side = stuck -> Flows.draw(
                2000,
                stuck ? 1 : 2,
                noise -> Tensor.floats(3, i -> i == 0 && stuck ? 60 : Math.rint(60 + 10 * noise.next())));
        Function<Boolean, FrameSplit> split =
                stuck -> FrameSplit.of(Pool.of(stream.definition(), List.of(List.of(side.apply(stuck)))));
        Model model = Devices.learner()
                .matcher(stream, split.apply(false), split.apply(true), Duration.ZERO, 1, Progress.SILENT);
        float[][] frame = {{60, 70, 45}};

        assertThat(List.of(model.match(side.apply(false), 1))).allMatch(match -> match[0] == 60);
        assertClose(Flows.along(model, new Route(false, 0.5), frame), frame, 2);
        assertClose(Flows.along(model, new Route(true, 0), frame), frame, 2);
    }

    private static void assertClose(float[][] actual, float[][] expected, float tolerance) {
        assertThat(Tensor.ofRows(actual).data())
                .containsExactly(Tensor.ofRows(expected).data(), within(tolerance));
    }
}
