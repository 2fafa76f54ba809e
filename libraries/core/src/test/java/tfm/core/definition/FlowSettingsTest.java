package tfm.core.definition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tfm.core.InputException;
import tfm.core.domain.Grid;
import tfm.core.stream.SignalStream;

class FlowSettingsTest {
    private static final String TORUS = "{grid: [3, 3], wrap: true, triangles: fill, order: 1}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            generate: {flow: {network: unet}}                             | generate.flow.network is unet, which needs
            generate: {}, flow: {network: snn}                            | flow.network is snn, which needs domain.order 1
            generate: {flow: {network: gnn}}, flow: {coordinates: spectral} | flow.coordinates is spectral
            generate: {}, flow: {coupling: ot-full}                       | needs frames on both sides
            generate: {}, flow: {prior: {curl: normal}}                   | need domain.order 1 or higher
            generate: {}, flow: {prior: {variance: 0}}                    | has no variance
            generate: {}, flow: {prior: {kind: heat, nu: 2}}              | nu needs 'kind: matern'
            generate: {}, flow: {prior: pink}                             | 'pink' is not one of [heat, normal, matern]
            generate: {}, flow: {kappa: 1, drift: [1]}                    | give only one of them
            generate: {}, flow: {path: cfm, kappa: auto}                  | cannot be auto
            generate: {}, flow: {path: cfm, drift: [1]}                   | no effect on the straight path
            generate: {perFrame: 10001}                                   | must be from 0 to 10000
            match: {to: t, flow: {prior: heat}}                           | a match starts from frames
            generate: {}, flow: {path: cfm, matern: {}}                   | no effect on the straight path
            generate: {}, flow: {path: tan, schedule: [0, 2]}             | flow.schedule needs 'path: tfm'
            generate: {}, flow: {path: tan, kappa: learned}               | is learned, which needs 'path: tfm'
            generate: {}, flow: {path: tan, sigma: 1}                     | flow.sigma needs the path tfm or cfm
            generate: {}, flow: {solver: midpoint, sigma: 1}              | flow.sigma needs the solver euler
            generate: {}, flow: {sigma: -1}                               | sigma must be from 0
            generate: {}, flow: {schedule: []}                            | takes 1 to 8 coefficients
            generate: {}, flow: {forcing: [1]}                            | no effect on the samples of the whitened recipe
            match: {to: t, at: 1.5}                                       | must be from 0 to 1
            period: 1s, forecast: {}, flow: {sigma: 1}                    | flow.sigma is for generate and match
            period: 1s, forecast: {}, flow: {forcing: [1]}                | flow.forcing is for generate and match
            period: 1s, forecast: {}, flow: {kappa: learned}              | forecasts take auto
            match: {to: s}                                                | must be the name of another stream
            period: 1s, forecast: {flow: {coupling: ot}}                  | would part a future from its past
            period: 1s, forecast: {}, flow: {recipe: paper}               | flow.recipe is for generate and match
            period: 1s, generate: {}, forecast: {flow: {network: gnn}}    | forecast.flow.network is for generate and match
            """)
    void refusesWhatMakesNoSense(String settings, String message) {
        assertThatThrownBy(() -> parse("{edges: e}", settings))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("line 1", message);
    }

    @Test
    void eachTaskTakesTheSharedKeysThatItCanUse() {
        StreamDefinition definition = parse(
                "{edges: e}",
                "period: 1s, forecast: {}, generate: {flow: {steps: 20}}, match: {to: t}, flow: {recipe: paper, coupling: ot-full, kappa: 3}");

        assertThat(Arrays.stream(Task.values()).map(task -> definition.recipe(task, 100)))
                .extracting(recipe -> List.of(
                                recipe.style(),
                                recipe.coupling(),
                                recipe.steps(),
                                recipe.batch(),
                                recipe.learningRate(),
                                recipe.process().rate(2))
                        .toString())
                .containsExactly(
                        "[WHITENED, INDEPENDENT, 4, 27, 0.004, 6.0]",
                        "[PAPER, OT, 20, 512, 1.0E-4, 6.0]",
                        "[PAPER, OT_FULL, 1000, 512, 1.0E-4, 6.0]");
    }

    @Test
    void aTasksDriftReplacesTheSharedKappa() {
        assertThat(parse(TORUS, "generate: {flow: {drift: [-1, 0, 0.5]}}, flow: {kappa: auto}")
                        .recipe(Task.GENERATE, 27)
                        .process()
                        .rate(4))
                .isEqualTo(7);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{kappa: auto, prior: normal}",
                "{drift: [0, -1], recipe: paper}",
                "{kappa: learned, matern: {nu: 1}, schedule: [0, 2], forcing: [1], sigma: 0.5, recipe: paper}",
                "{network: snn, solver: midpoint, prior: {curl: matern}}"
            })
    void aRecipeSurvivesBeingSpelledOutAndStored(String flow) {
        StreamDefinition definition = parse(TORUS, "generate: {}, flow: " + flow);
        Recipe recipe = definition.recipe(Task.GENERATE, 27);

        assertThat(StreamDefinition.parse(
                                definition.with(Task.GENERATE, recipe).toJson(), Map.of("flow", "{steps: 3, kappa: 9}"))
                        .recipe(Task.GENERATE, 27))
                .isEqualTo(recipe);
    }

    @Test
    void aMaternDriftHasTheMaternPriorAsItsStationaryVariance() {
        Recipe recipe = parse(TORUS, "generate: {}, flow: {kappa: 3, matern: {nu: 1.5, length: 2}}")
                .recipe(Task.GENERATE, 27);

        // The stationary variance is σ² / 2r, and the prior's is (2ν/ℓ² + λ)^−ν.
        assertThat(recipe.process().rate(0)).isEqualTo(3);
        assertThat(recipe.process().rate(5) / 3).isCloseTo(Math.pow(5.75 / 0.75, 1.5), within(1e-9));
    }

    @Test
    void aSharedKeyThatOneTaskCannotUseStaysOutOfItsStoredRecipe() {
        StreamDefinition definition = parse(
                "{edges: e}",
                "period: 1s, forecast: {}, generate: {flow: {sigma: 0}}, match: {to: t}, flow: {kappa: learned, forcing: [1], sigma: 2}");

        assertThat(Arrays.stream(Task.values())
                        .map(task -> definition
                                .with(task, definition.recipe(task, 9))
                                .recipe(task, 9)
                                .process()))
                .extracting(process -> process.kappa() + " " + process.forcing() + " " + process.sigma())
                .containsExactly("0.0 null 0.0", "learned null 0.0", "learned [1.0] 2.0");
    }

    @Test
    void eachHodgePartHasItsOwnPrior() {
        StreamDefinition definition = parse(
                TORUS,
                "generate: {}, flow: {kappa: 0.5, prior: {harmonic: {kind: normal, variance: 3}, curl: {kind: matern, nu: 2, length: 2}}}");
        SignalStream stream = SignalStream.of(definition, new Grid(3, 3, true, true).domain(1, false));
        double[] lambda = stream.eigenvalues();

        assertThat(Arrays.stream(stream.priorLogVariances(stream.recipe(Task.GENERATE)))
                        .map(Math::exp)
                        .toArray())
                .containsExactly(
                        IntStream.range(0, 27)
                                .mapToDouble(
                                        mode -> switch (stream.basis().parts().get(mode)) {
                                            case HARMONIC -> 3;
                                            case GRADIENT -> Math.exp(-0.5 * lambda[mode]);
                                            case CURL -> Math.pow(1 + lambda[mode], -2);
                                        })
                                .toArray(),
                        within(1e-12));
    }

    private static StreamDefinition parse(String domain, String settings) {
        return StreamDefinition.parse("{name: s, domain: " + domain + ", " + settings + "}");
    }
}
