package tfm.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tfm.core.definition.ForecastSettings;
import tfm.core.history.Origin;
import tfm.core.simulation.RoadSimulator;

class SplitTest {
    private final ForecastSettings settings =
            Traffic.stream("iterations: 1").definition().requireForecast();

    @Test
    void cutsByTimeSoThatNoTargetCrossesACut() {
        Split split = Split.holdingOut(settings, Map.of("a", Traffic.history(1000)));

        assertThat(slots(split.training())).containsExactly(1L, 798L);
        assertThat(slots(split.validation())).containsExactly(804L, 898L);
        assertThat(slots(split.heldOut().get("a"))).containsExactly(904L, 994L);
        assertThat(slots(split.all())).containsExactly(1L, 898L);
        assertThat(split.training().get(0).history().frame(904)).isNull();
        assertThat(split.seen().newest()).isEqualTo(RoadSimulator.START.plus(Duration.ofMinutes(5 * 903)));
    }

    @Test
    void holdsNothingOutOnFiles() {
        Split split = Split.of(settings, List.of(Traffic.history(1000), Traffic.history(3)));

        assertThat(slots(split.validation())).containsExactly(900L, 994L);
        assertThat(split.heldOut()).isEmpty();
    }

    @Test
    void refusesTooFewFramesWithBothCounts() {
        assertThatThrownBy(() -> Split.of(settings, List.of(Traffic.history(1))))
                .hasMessageContaining("at least 34 frames, but the longest has 1");
    }

    private static List<Long> slots(List<Origin> origins) {
        return List.of(origins.get(0).slot(), origins.get(origins.size() - 1).slot());
    }
}
